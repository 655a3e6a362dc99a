"""What is shown of experts’ opinions."""
