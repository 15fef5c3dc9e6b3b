"""What to write on a drawing or a model, and where. `annotations.annotate` is the way in."""
