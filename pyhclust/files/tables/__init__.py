"""Tables of observations, and of groups."""
