"""Updating a model with simulator records."""
