"""One rendering of each result, shared by the app and the commands."""
