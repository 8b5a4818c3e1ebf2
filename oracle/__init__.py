"""What is true: certified distributions."""
