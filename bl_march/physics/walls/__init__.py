"""Wall conditions, and the ways in which a wall loses heat other than to the fluid, one to a file."""
