"""Working with R and with scikit-learn."""
