"""What is shown of a guided lab."""
