"""The physical models, one to a file, free of grids and of case keys."""
