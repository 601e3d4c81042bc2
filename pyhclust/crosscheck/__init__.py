"""Questions about results: whether two agree, and what they depend on."""
