"""Panels that open over a step."""
