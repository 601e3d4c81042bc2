"""The `pyhclust` command."""
