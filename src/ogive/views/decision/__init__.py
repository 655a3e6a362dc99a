"""What is shown of data plans, metamodels and selections."""
