"""From whatever a caller passes to tables, labels, vectors and groups, or to a clear error."""
