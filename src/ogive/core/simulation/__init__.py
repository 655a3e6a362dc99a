"""Models, and the inputs that feed one run of them."""
