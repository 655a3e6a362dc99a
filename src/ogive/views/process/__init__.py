"""What is shown of a process."""
