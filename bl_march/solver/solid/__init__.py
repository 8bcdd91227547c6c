"""The conducting wall: its grid, its temperatures, and their coupling to the march."""
