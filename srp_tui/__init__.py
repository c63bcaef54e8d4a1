"""Elicit a ship risk model by the Deck of Cards Method, and replay it on fleets."""
