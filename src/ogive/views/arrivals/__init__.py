"""What is shown of an arrival process."""
