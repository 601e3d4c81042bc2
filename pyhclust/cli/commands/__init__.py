"""The commands. Each reads its input, calls one function of the package, and prints the result."""
