"""What is done to a table before its rows are compared."""
