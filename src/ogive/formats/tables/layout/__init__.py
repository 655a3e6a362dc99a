"""Where a table stands among the cells of a sheet, and what its columns are called."""
