"""Airfoil files: contours, with or without a pressure or speed on them."""
