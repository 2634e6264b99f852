"""The risk model on the desk: its files, which come in and go out, and its sets of events."""
