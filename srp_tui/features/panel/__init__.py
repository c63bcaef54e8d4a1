"""One model from several experts, each of whom first answered alone."""
