"""What the shape editor shows."""
