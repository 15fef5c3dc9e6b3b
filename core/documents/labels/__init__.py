"""What to write on a drawing, and where. `annotations.annotate` is the way in."""
