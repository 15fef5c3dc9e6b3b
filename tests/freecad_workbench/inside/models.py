"""Small models, in millimetres, and ways into them."""

from collections import Counter

import FreeCAD

from plombercad.freecad_workbench import api
from plombercad.freecad_workbench.model.model import Model
from plombercad.freecad_workbench.objects.pipe import path_of
from plombercad.freecad_workbench.updating.update import current_result


def bathroom(document, pressure="3 bar"):
    """A main along X that ends under a WC, with a shower on a tee."""
    with api.one_step(document, "Bathroom"):
        api.add_appliance(document, "origin", (0, 0, 0), pressure=pressure)
        wc = api.add_appliance(document, "wc", (5750, -350, 0))  # its port is at 6000, 0, 700
        shower = api.add_appliance(document, "shower", (3000, -2000, 0), hot_water=False)
        api.add_pipes(document, [(0, 0, 0), (6000, 0, 0), api.ports(wc)["cold"]])
        api.connect([shower])
    return wc, shower


def pipe_at(document, *point):
    return next(
        pipe
        for pipe in Model(document).pipes
        if FreeCAD.Vector(*point).distanceToLineSegment(*(path_of(pipe)[end] for end in (0, -1))).Length < 1
    )


def fitting_at(document, *point):
    return next(f for f in Model(document).fittings if (f.Placement.Base - FreeCAD.Vector(*point)).Length < 1)


def fittings(document):
    return Counter(fitting.FittingKind for fitting in Model(document).fittings)


def ends(document):
    """Each pipe's two ends, to the millimetre."""
    return sorted(tuple(sorted(tuple(map(round, path_of(p)[end])) for end in (0, -1))) for p in Model(document).pipes)


def result(document):
    return current_result(document).to_dict()


def problems(document):
    return sorted(finding.code for finding in current_result(document).findings if finding.severity != "info")


def figures(sized):
    """All of a result but its findings, which also tell how a drawing was read."""
    return {key: value for key, value in sized.items() if key != "findings"}


def state(document, by="Name"):
    """Everything that the network's objects store."""
    model, skipped = (
        Model(document),
        {"Proxy", "Shape", "ShapeMaterial", "ExpressionEngine", "Group", "Backdrop", "_GroupTouched"},
    )

    def plain(value):
        if isinstance(value, FreeCAD.Placement):
            return plain(value.toMatrix().A)
        if isinstance(value, FreeCAD.Rotation):
            return plain(value.toMatrix().A)
        if isinstance(value, list | tuple | FreeCAD.Vector):
            return [plain(item) for item in value]
        value = getattr(value, "Value", value)
        return round(value, 4) + 0.0 if isinstance(value, float) else value

    objects = [*model.pipes, *model.appliances, *model.fittings, *([model.project] if model.has_project else [])]
    return {
        getattr(obj, by): {name: plain(getattr(obj, name)) for name in obj.PropertiesList if name not in skipped}
        for obj in objects
    }
