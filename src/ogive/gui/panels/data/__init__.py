"""Opening data and choosing a column."""
