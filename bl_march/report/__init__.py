"""A result in words: the summary that `run` prints, and the HTML report."""
