"""Several experts' sessions, side by side."""
