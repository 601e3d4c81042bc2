"""Methods that build a tree by splitting clusters."""
