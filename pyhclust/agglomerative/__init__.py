"""Methods that build a tree by merging clusters."""
