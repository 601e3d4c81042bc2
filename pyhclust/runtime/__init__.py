"""What every method stands on: threads, memory, messages, checks of arguments, R's arithmetic."""
