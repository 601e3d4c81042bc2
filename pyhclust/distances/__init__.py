"""From a table to a `Dist`."""
