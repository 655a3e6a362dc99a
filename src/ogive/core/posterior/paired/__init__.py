"""The posterior of columns that share rows: their correlations, and how they err together."""
