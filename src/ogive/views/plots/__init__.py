"""The parts of figures, and the figures that several subjects share."""
