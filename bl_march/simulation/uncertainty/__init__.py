"""How far the real values may be from the computed ones. docs/uncertainty.md describes the method."""
