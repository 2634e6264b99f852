"""What each operation returns. A command prints its result, and a notebook shows it."""
