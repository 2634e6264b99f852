"""Models from counts alone, and models held against counts."""
