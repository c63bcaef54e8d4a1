"""A panel for each step of the workshop."""
