"""Drawing on matplotlib Axes."""
