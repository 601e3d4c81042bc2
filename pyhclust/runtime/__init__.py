"""What the machine gives every method: threads, memory, progress and the compiler."""
