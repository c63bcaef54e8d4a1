"""Boxes that open over a step."""
