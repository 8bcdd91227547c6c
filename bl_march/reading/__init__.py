"""Users' text and files: encodings, numbers, units, expressions, tables and surfaces. Knows no case keys."""
