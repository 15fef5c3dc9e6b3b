"""The commands that ask for a few values."""

from collections.abc import Callable, Sequence
from typing import Any

from ....core.base.errors import InputError
from ....core.catalogue.systems import SYSTEMS
from ....core.catalogue.zones import ZONES
from ....core.water.hydraulics.fitting_choice import SPLIT_OVERRIDES, TURN_OVERRIDES
from ... import api
from ...base import preferences
from ...base.freecad_values import Document, DocumentObject
from ...base.language import tr
from ...model.model import Model
from ...objects.fitting import AUTOMATIC
from ...objects.pipe import PROJECT_MATERIAL, spec_of
from ...objects.project import CHOICE_SETTINGS, choices
from ..widgets.forms import Choice, Fields, FileField, Form, tick
from ..widgets.number_fields import Amount, Count, pressure_text

_KEEP = "keep"
_MOST_COPIES = 200
# The project's properties that the dialog offers, and the group of terms that names their values.
PROJECT_FIELDS = {
    "Method": "method",
    "Building": "building",
    "Material": "material",
    "HotMaterial": "material",
    "Losses": "choice",
    "Friction": "choice",
}


def edit_project(document: Document) -> None:
    model, form = Model(document), Form("Project", "project")
    present = {n: getattr(model.project, n) for n in (*PROJECT_FIELDS, "Live")} if model.has_project else None
    present = present or preferences.load()
    offered = (
        {name: model.project.getEnumerationsOfProperty(name) for name in PROJECT_FIELDS}
        if model.has_project
        else choices()
    )
    boxes = {
        name: form.fields.add(name, Choice(offered[name], group, present.get(name)))
        for name, group in PROJECT_FIELDS.items()
    }
    optimise = form.fields.add("Optimise", tick("Optimise", model.has_project and model.project.Optimise))
    objective = model.project.Objective if model.has_project else None
    boxes["Objective"] = form.fields.add("Objective", Choice(choices()["Objective"], "choice", objective))
    was_optimised = optimise.isChecked()
    shown = {name: box.value() for name, box in boxes.items()}
    live, config = form.fields.add("Live", tick("Live", present["Live"])), form.fields.add("catalogue", FileField())

    def apply() -> None:
        # What was left alone must not beat the file.
        changed: dict[str, Any] = {
            CHOICE_SETTINGS[name]: box.value() for name, box in boxes.items() if box.value() != shown[name]
        }
        changed |= {} if optimise.isChecked() == was_optimised else {"optimise": optimise.isChecked()}
        api.project(document, config=config.path(), live=live.isChecked(), **changed)

    form.run(apply)


class PipeFields:
    """What new pipes are to be. The last choices are offered again."""

    _last: dict[str, str] = {}  # noqa: RUF012

    def __init__(self, document: Document, fields: Fields) -> None:
        offered = {
            "system": SYSTEMS,
            "material": (PROJECT_MATERIAL, *Model(document).catalogue.materials),
            "zone": ZONES,
        }
        self._boxes = {key: fields.add(key, Choice(known, key, self._last.get(key))) for key, known in offered.items()}

    def on_choice(self, then: Callable[[], None]) -> None:
        for box in self._boxes.values():
            box.activated.connect(lambda _: then())

    def values(self) -> dict[str, Any]:
        self._last.update({key: box.value() for key, box in self._boxes.items()})
        return {key: None if value == PROJECT_MATERIAL else value for key, value in self._last.items()}


def convert_edges(document: Document, sources: Sequence[Any], objects: Sequence[DocumentObject]) -> None:
    form = Form("Convert", "convert")
    chosen = PipeFields(document, form.fields)

    def convert() -> None:
        with api.one_step(document, tr("command.Convert")):
            api.pipes_from(document, sources, **chosen.values())
            for obj in objects:  # left inside the pipes, they would catch the clicks meant for them
                obj.Visibility = False

    form.run(convert)


def edit_pipes(pipes: Sequence[DocumentObject]) -> None:
    model, form = Model(pipes[0].Document), Form("EditPipes", "edit-pipes")
    material = form.fields.add("material", Choice((_KEEP, PROJECT_MATERIAL, *model.catalogue.materials), "material"))
    zone = form.fields.add("zone", Choice((_KEEP, *ZONES), "zone"))
    size, bore = form.fields.add("size", Choice(())), form.fields.add("bore", Amount("bore"))

    def offer_sizes() -> None:
        own = None if material.value() == PROJECT_MATERIAL else material.value()
        specs = [spec_of(p) if own == _KEEP else spec_of(p)._replace(material=own) for p in pipes]
        kinds = dict.fromkeys(
            (pipe.System, spec._replace(size=None, bore_m=None)) for pipe, spec in zip(pipes, specs, strict=True)
        )
        shelves = {model.material_of(*kind).sizes for kind in kinds}
        size.offer((_KEEP, "auto", "lock"), "choice")
        for stocked in shelves.pop() if len(shelves) == 1 else ():
            size.addItem(stocked.label, stocked.name)

    def apply() -> None:
        changes: dict[str, Any] = {"material": material.value(), "zone": zone.value(), "size": size.value()}
        changes["bore"] = None if bore.value() is None else bore.millimetres()
        api.set_pipes(pipes, **{key: value for key, value in changes.items() if value != _KEEP})

    offer_sizes()
    material.currentIndexChanged.connect(lambda _: offer_sizes())
    form.run(apply)


def edit_pressure(origins: Sequence[DocumentObject]) -> None:
    if not origins:
        raise InputError("network-without-origin")
    form = Form("Pressure", "pressure")
    pressure = form.fields.add("pressure", Amount("pressure", origins[0].Pressure.Value * 1000 or None))
    form.run(lambda: api.set_figures(origins, pressure=pressure_text(pressure) or ""))


def edit_fitting(fitting: DocumentObject) -> None:
    form = Form("Override", "fitting")
    suited = TURN_OVERRIDES if fitting.FittingKind in (*TURN_OVERRIDES, "reducer") else SPLIT_OVERRIDES
    kind = form.fields.add("fitting", Choice((AUTOMATIC, *suited), "fitting", fitting.Override))
    length = form.fields.add("equivalent", Amount("length", fitting.EquivalentLength.Value / 1000 or None))
    form.run(lambda: api.override_fitting(fitting, kind.value(), length.millimetres()))


def copy_storey(objects: Sequence[DocumentObject]) -> None:
    form = Form("CopyStorey", "copy-storey")
    height, count = form.fields.add("height", Amount("length", 2.8)), form.fields.add("count", Count(_MOST_COPIES))
    form.run(lambda: api.copy_storey(objects, height.millimetres(), count.value()))
