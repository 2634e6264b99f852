"""What the desk remembers of a study: its steps, what each would drop, and how one is taken back."""
