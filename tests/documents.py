"""The examples, sized once, and ways to measure what is written of them."""

from functools import cache
from pathlib import Path

import numpy as np
import shapely
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath

from plombercad.core.sizing.size import size
from plombercad.dxf_io.reading.reader import read_drawing
from plombercad.table_io.prices.price_list import load_project


@cache
def planned(path):
    """A drawing with the project file of its name: its plan and its result."""
    config = Path(path).with_suffix(".toml")
    plan = read_drawing(Path(path), load_project(config) if config.exists() else None, {})
    return plan, size(plan.network)


@cache
def _width(text):
    """In capitals' heights, from a real font's outlines. DejaVu Sans is 12 % wider than the Arial that we name."""
    outline = TextPath((0, 0), text.replace("$", "S"), 1, FontProperties(family=["DejaVu Sans"]))
    return outline.get_extents().x1 / 0.729 / 1.12


def outline_of(text):
    """Of a DXF TEXT that is aligned on its middle line."""
    height, angle = text.dxf.height, np.radians(text.dxf.rotation)
    width, left = _width(text.dxf.text) * height, text.dxf.halign / 2
    corners = np.array([(x - left, y) for x, y in ((0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5))]) * (width, height)
    turn = np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))])
    return shapely.Polygon(corners @ turn + text.dxf.align_point.xyz[:2])


def overlaps(shapes, others=None):
    """Pairs of places in the two lists, or in the one."""
    if not shapes or others == []:
        return []
    pairs = shapely.STRtree(others or shapes).query(shapes, "intersects").T.tolist()
    return [(one, other) for one, other in pairs if others or one < other]
