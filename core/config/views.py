"""How a drawing shows the building: from above, or from the side as in a riser diagram."""

# For each view, which of the drawing's axes is height: 2 is Z, and 1 is Y.
HEIGHT_AXIS = {"plan": 2, "elevation": 1}
