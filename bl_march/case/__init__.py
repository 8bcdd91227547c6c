"""A case: its keys, their rules, and distributions along the surface. Knows no numerics."""
