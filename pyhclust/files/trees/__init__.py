"""Trees, with a file for each format."""
