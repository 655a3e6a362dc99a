"""A project’s model, and the variates that feed one."""
