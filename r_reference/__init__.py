"""R as the oracle: a live session, and the answers recorded from it."""
