"""How a drawing shows the building, and from where its labels and sheets are seen."""

from typing import Literal, get_args

# A drawing shows the building from above, or from the side as in a riser diagram.
DrawingView = Literal["plan", "elevation"]
DRAWING_VIEWS: tuple[DrawingView, ...] = get_args(DrawingView)
# For each view, which of the drawing's axes is height: 2 is Z, and 1 is Y.
HEIGHT_AXIS = {"plan": 2, "elevation": 1}

# The side from which the labels of a drawing in three dimensions can be read.
LabelView = Literal["top", "front", "isometric"]
LABEL_VIEWS: tuple[LabelView, ...] = get_args(LabelView)

# What the printed sheets can show.
SheetView = Literal["plans", "isometric", "riser"]
SHEET_VIEWS: tuple[SheetView, ...] = get_args(SheetView)
