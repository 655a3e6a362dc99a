"""What is shown of a data set."""
