"""What to measure next, how the output responds, and which alternative is best."""
