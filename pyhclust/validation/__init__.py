"""How well a tree or a partition fits its data."""
