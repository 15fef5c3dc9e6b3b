"""A script in a FreeCAD that has the package on its path, and never started it as a workbench."""

import os
import sys


def test_its_objects_are_shown_and_sized(document):
    sys.path.append(os.environ["PLOMBERCAD_CHECKOUT"])
    from plombercad.freecad_workbench import api

    api.add_appliance(document, "origin", (0, 0, 0), pressure="3 bar")
    (pipe,) = api.add_pipes(document, [(0, 0, 0), (4250, 0, 0)])
    api.connect([api.add_appliance(document, "wc", (4000, 1000, 0))])
    assert api.size(document).ok and type(pipe.ViewObject.Proxy).__name__ == "PipeView"
