"""The groups of options that several commands share, each a dataclass that acts on its values."""
