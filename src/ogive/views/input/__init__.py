"""What is shown of an input, however its curve was made."""
