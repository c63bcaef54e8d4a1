"""Two ways to count the draws in which a ship's value is at or below a line."""
