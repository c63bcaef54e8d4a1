"""Which answers would have to change to move a ship, and which move most ships."""
