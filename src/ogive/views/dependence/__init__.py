"""What is shown of groups and series."""
