"""What the kinds share that work a table out from an equation."""
