"""What the kinds share that are fitted to counts."""
