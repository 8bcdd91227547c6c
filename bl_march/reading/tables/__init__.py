"""Table files: their cells, their blocks of numbers, and what their headings say."""
