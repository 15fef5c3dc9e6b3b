"""The dialogs that change pipes, fittings and origins."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from ....core.base.errors import InputError
from ....core.base.units import MM_PER_M, PA_PER_KPA
from ....core.catalogue.materials import PipeSize
from ....core.catalogue.systems import SYSTEMS, System
from ....core.catalogue.zones import ZONES
from ....core.model.network import PipeSpec
from ....core.water.hydraulics.fitting_choice import SPLIT_OVERRIDES, TURN_OVERRIDES
from ... import api
from ...base.freecad_values import Document, DocumentObject
from ...base.language import tr
from ...model.model import Model
from ...objects.fitting import AUTOMATIC
from ...objects.pipe import PROJECT_MATERIAL, spec_of
from ..widgets.basics import Choice
from ..widgets.forms import Fields, Form
from ..widgets.number_fields import Amount, Count, pressure_text

_KEEP = "keep"
_MOST_COPIES = 200
_USUAL_STOREY_M = 2.8


class PipeFields:
    """The rows that say what new pipes are to be. The last choices are offered again."""

    _last: ClassVar[dict[str, str]] = {}

    def __init__(self, document: Document, fields: Fields) -> None:
        offered: dict[str, Sequence[str]] = {
            "system": SYSTEMS,
            "material": (PROJECT_MATERIAL, *Model(document).catalogue.materials),
            "zone": ZONES,
        }
        self._boxes = {key: fields.add(key, Choice(known, key, self._last.get(key))) for key, known in offered.items()}

    def on_choice(self, then: Callable[[], None]) -> None:
        """Call `then` whenever the user picks something."""
        for box in self._boxes.values():
            box.activated.connect(lambda _: then())

    def values(self) -> dict[str, Any]:
        """Return the choices as keywords of `api.add_pipes`, and remember them."""
        self._last.update({key: box.value() for key, box in self._boxes.items()})
        return {key: None if value == PROJECT_MATERIAL else value for key, value in self._last.items()}


def convert_edges(document: Document, sources: Sequence[Any], objects: Sequence[DocumentObject]) -> None:
    """Ask what the pipes are to be, lay them along `sources`, and hide `objects`."""
    form = Form("Convert", "convert")
    chosen = PipeFields(document, form.fields)

    def convert() -> None:
        with api.one_step(document, tr("command.Convert")):
            api.pipes_from(document, sources, **chosen.values())
            for obj in objects:  # left inside the pipes, they would catch the clicks meant for them
                obj.Visibility = False

    form.run(convert)


def edit_pipes(pipes: Sequence[DocumentObject]) -> None:
    """Ask for a material, a zone and a size or a bore, and give them to these pipes."""
    model = Model(pipes[0].Document)
    form = Form("EditPipes", "edit-pipes")
    material = form.fields.add("material", Choice((_KEEP, PROJECT_MATERIAL, *model.catalogue.materials), "material"))
    zone = form.fields.add("zone", Choice((_KEEP, *ZONES), "zone"))
    size = form.fields.add("size", Choice(()))
    bore = form.fields.add("bore", Amount("bore"))

    def offer_sizes() -> None:
        size.offer((_KEEP, "auto", "lock"), "choice")
        for stocked in _common_sizes(model, pipes, material.value()):
            size.addItem(stocked.label, stocked.name)

    def apply() -> None:
        changes: dict[str, Any] = {"material": material.value(), "zone": zone.value(), "size": size.value()}
        changes["bore"] = None if bore.value() is None else bore.millimetres()
        api.set_pipes(pipes, **{key: value for key, value in changes.items() if value != _KEEP})

    offer_sizes()
    material.currentIndexChanged.connect(lambda _: offer_sizes())
    form.run(apply)


def _common_sizes(model: Model, pipes: Sequence[DocumentObject], material: str) -> Sequence[PipeSize]:
    """Return the sizes that the pipes would come in with this choice of material, or none if they would differ."""
    cases = set()
    for pipe in pipes:
        own = spec_of(pipe).material if material == _KEEP else material
        cases.add((System(pipe.System), None if own == PROJECT_MATERIAL else own))
    ranges = {model.material_of(system, PipeSpec(own)).sizes for system, own in cases}
    return ranges.pop() if len(ranges) == 1 else ()


def edit_pressure(origins: Sequence[DocumentObject]) -> None:
    """Ask for the supply pressure, and give it to these origins."""
    if not origins:
        raise InputError("network-without-origin")
    form = Form("Pressure", "pressure")
    pressure = form.fields.add("pressure", Amount("pressure", origins[0].Pressure.Value * PA_PER_KPA or None))
    form.run(lambda: api.set_figures(origins, pressure=pressure_text(pressure) or ""))


def edit_fitting(fitting: DocumentObject) -> None:
    """Ask for a fitting's kind or its equivalent length, in place of what the geometry gives."""
    form = Form("Override", "fitting")
    suited = TURN_OVERRIDES if fitting.FittingKind in (*TURN_OVERRIDES, "reducer") else SPLIT_OVERRIDES
    kind = form.fields.add("fitting", Choice((AUTOMATIC, *suited), "fitting", fitting.Override))
    length = form.fields.add("equivalent", Amount("length", fitting.EquivalentLength.Value / MM_PER_M or None))
    form.run(lambda: api.override_fitting(fitting, kind.value(), length.millimetres()))


def copy_storey(objects: Sequence[DocumentObject]) -> None:
    """Ask for a storey's height and a number of copies, and copy these objects upward."""
    form = Form("CopyStorey", "copy-storey")
    height = form.fields.add("height", Amount("length", _USUAL_STOREY_M))
    count = form.fields.add("count", Count(_MOST_COPIES))
    form.run(lambda: api.copy_storey(objects, height.millimetres(), count.value()))
