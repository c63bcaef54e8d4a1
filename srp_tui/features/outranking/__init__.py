"""A second opinion from ELECTRE Tri, beside the model."""
