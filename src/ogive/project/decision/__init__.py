"""A project’s data plan, metamodels and selection."""
