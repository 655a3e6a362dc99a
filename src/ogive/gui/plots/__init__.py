"""Drawing figures, and dragging handles on them."""
