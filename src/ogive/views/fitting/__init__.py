"""What is shown of fits."""
