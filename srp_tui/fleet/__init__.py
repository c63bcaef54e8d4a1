"""Fleet files: read, resolve to levels, score and write."""
