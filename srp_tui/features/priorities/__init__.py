"""Which ships to inspect first, and which high-risk lines a year's capacity allows."""
