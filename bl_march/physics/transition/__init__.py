"""Where transition starts, and how the intermittency rises behind it."""
