"""A study's events in a risk model: their joint HEPs, the cut sets that hold them, and what a fault tree misses."""
