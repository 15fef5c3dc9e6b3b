"""Render a DXF drawing to a picture, as the README's is made.

python scripts/render.py DRAWING.dxf PICTURE.png [--view isometric] [--window X1,Y1,X2,Y2] [--dark]
"""

import argparse
from collections.abc import Iterable

import ezdxf
from ezdxf import transform
from ezdxf.addons.drawing import Frontend, RenderContext
from ezdxf.addons.drawing.backend import BkPath2d
from ezdxf.addons.drawing.config import BackgroundPolicy, Configuration
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from ezdxf.addons.drawing.properties import BackendProperties
from ezdxf.math import Matrix44, Vec3
from ezdxf.npshapes import to_matplotlib_path
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

from plombercad.core.documents.labels.view import VIEWS


class Backend(MatplotlibBackend):
    def draw_filled_paths(self, paths: Iterable[BkPath2d], properties: BackendProperties) -> None:
        """ezdxf's own guess at holes fills half of each Ø, so trust the font's."""
        for path in paths:
            self.ax.add_patch(
                PathPatch(
                    to_matplotlib_path([path], detect_holes=False),
                    color=properties.color,
                    linewidth=0,
                    zorder=self._get_z(),
                )
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("drawing")
    parser.add_argument("picture")
    parser.add_argument("--view", choices=VIEWS, default="top")
    parser.add_argument("--window", type=lambda text: [float(value) for value in text.split(",")])
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--pixels", type=int, default=1800)
    options = parser.parse_args()

    drawing = ezdxf.readfile(options.drawing)
    if options.view != "top":
        turn = Matrix44.ucs(*map(Vec3, VIEWS[options.view]))
        turn.inverse()
        transform.inplace(drawing.modelspace(), turn)
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    background = BackgroundPolicy.BLACK if options.dark else BackgroundPolicy.WHITE
    frontend = Frontend(RenderContext(drawing), Backend(axes), Configuration(background_policy=background))
    frontend.draw_layout(drawing.modelspace())
    left, bottom, right, top = options.window or axes.dataLim.padded(axes.dataLim.width / 60).extents
    axes.set(xlim=(left, right), ylim=(bottom, top), adjustable="box")
    figure.set_size_inches(12, 12 * (top - bottom) / (right - left))
    figure.savefig(options.picture, dpi=options.pixels / 12)


if __name__ == "__main__":
    main()
