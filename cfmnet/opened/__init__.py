"""Models and studies that are open: what the front door and the desk share."""
