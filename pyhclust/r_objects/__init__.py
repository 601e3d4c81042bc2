"""Each result as the list that R has for it, and back: for files, rpy2 and the R package."""
