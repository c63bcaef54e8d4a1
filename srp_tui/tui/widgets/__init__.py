"""Parts from which screens are drawn."""
