"""The hazards, which fail any case unless the engineer accepts them."""
