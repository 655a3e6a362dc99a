"""What is shown of a posterior."""
