"""What becomes of the categories when the expert's numbers are varied."""
