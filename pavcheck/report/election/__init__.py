"""One election, as LaTeX and as pictures."""
