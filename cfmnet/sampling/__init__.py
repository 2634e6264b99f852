"""The samplers, with one stopping rule and one report of their accuracy."""
