"""The tree types, and the operations that need only a tree."""
