"""The workbench's commands for scripts, with or without the GUI. This module is public; the others are not.

Lengths are millimetres, as everywhere in FreeCAD. Each function is one undo step, and raises
`plombercad.InputError` for what it cannot do, leaving the document as it was.
"""

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from itertools import pairwise
from pathlib import Path
from typing import Any

import FreeCAD

from ..core.base.errors import InputError, choose
from ..core.catalogue.appliance_overrides import STATED_KEYS, ApplianceOverrides, parse_stated
from ..core.catalogue.kinds import kinds, role
from ..core.catalogue.materials import sizes_open_to
from ..core.catalogue.prices import plain_code, price_findings
from ..core.catalogue.systems import SYSTEMS
from ..core.catalogue.zones import ZONES
from ..core.config.presentation import BILL_KEYS, SHEET_KEYS
from ..core.config.project import thermal_changes
from ..core.config.settings import Settings
from ..core.model.network import PipeSpec
from ..core.parsing.quantities import parse_number
from ..core.parsing.toml_keys import keyed
from ..core.topology.graph.state import INLINE_ROLES
from ..core.water.result.result import Result
from ..table_io.prices.price_list import load_project, read_prices
from .base.language import tr
from .base.optional_packages import need_ezdxf
from .base.users_work import tell_user, write_files
from .editing import connecting as routing
from .editing import storeys
from .editing.centre_lines import centre_lines
from .model.make import make_appliance, make_pipe
from .model.model import Model, is_a
from .objects import project as project_object
from .objects.appliance import Appliance, ports_of, set_stated
from .objects.base import Document, DocumentObject, Proxy, Vector, assign, world
from .objects.fitting import AUTOMATIC, OVERRIDES, Fitting
from .objects.pipe import PROJECT_MATERIAL, Pipe, set_spec, spec_of
from .objects.project import BY_METHOD, CHEAPEST, CHOSEN, COLOURINGS, SAME, choices, documents_of, set_settings
from .updating.undo_step import edit
from .updating.update import current_result, statuses, update

__all__ = [
    "add_appliance",
    "add_bill",
    "add_pipes",
    "add_sheets",
    "connect",
    "copy_storey",
    "export_documents",
    "export_dxf",
    "export_report",
    "import_dxf",
    "move",
    "one_step",
    "override_fitting",
    "pipes_from",
    "ports",
    "project",
    "set_display",
    "set_documents",
    "set_figures",
    "set_pipes",
    "size",
]
File = str | os.PathLike[str]


@contextmanager
def one_step(document: Document, name: str) -> Iterator[None]:
    """Make several calls one undo step, with one update at the end. It is much faster for a large model."""
    with edit(document, name):
        yield


def project(
    document: Document, *, config: File | None = None, live: bool | None = None, **settings: Any
) -> DocumentObject:
    """The document's project, made if need be, with these settings of `plombercad.Settings`.

    `config` is a project file, whose settings and catalogue they beat.
    """
    known = [field.name for field in fields(Settings) if field.name not in ("pressure", "unit_system", "lang")]
    keyed("", settings, known)
    listed = {} if config is None else load_project(Path(config))
    settings = {key: value for key, value in listed.items() if key in known} | settings
    resets = {
        name: settings.pop(key) for name, key in CHOSEN.items() if settings.get(key) in (SAME, BY_METHOD, CHEAPEST)
    }
    resets = {name: choose(CHOSEN[name], value, choices()[name]) for name, value in resets.items()}
    with edit(document, tr("command.Project")) as model:
        set_settings(model.project, Settings(**(json.loads(model.project.Catalogue) | settings)))
        project_object.set_documents(model.project, {key: listed[key] for key in listed.keys() - {"prices"}})
        assign(model.project, **resets, **({} if live is None else {"Live": live}))
    _tell_price_warnings(listed)
    return model.project


def add_appliance(
    document: Document,
    kind: str,
    at: Sequence[float],
    *,
    rotation: float = 0,
    scale: Sequence[float] = (1, 1),
    hot_water: bool | None = None,
    **figures: object,
) -> DocumentObject:
    """A fixture, device or origin, turned by `rotation` degrees. A device on a pipe lines up with it.

    `figures` are those of the project file, such as `pressure="3 bar"`.
    """
    kind, own = (
        Model(document).catalogue.appliance("kind", kind) if kind not in kinds() else (kind, ApplianceOverrides())
    )
    keyed("", figures, STATED_KEYS)
    stated = parse_stated(kind, kind, figures).over(own)
    if kind == "collective-basin" and not own.own_kind:
        stated = stated.over(ApplianceOverrides(outlets=3))  # as many as its shape shows
    if len(scale) != 2 or not all(0.1 <= parse_number("scale", factor) <= 10 for factor in scale):
        raise InputError("outside-bounds", name="scale", value=str(scale), low=0.1, high=10)
    placement = FreeCAD.Placement(
        _vector(at), FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), parse_number("rotation", rotation))
    )
    with edit(document, tr("command.Appliance")) as model:
        if role(kind) in INLINE_ROLES and (along := routing.pipe_direction(model, placement.Base)) is not None:
            placement.Rotation = routing.along_pipe(along).multiply(placement.Rotation)
        obj = make_appliance(model, kind, placement, scale, stated)
        assign(obj, **({} if hot_water is None else {"HotWater": hot_water}))
        return obj


def ports(appliance: DocumentObject) -> dict[str, Vector]:
    """Where its pipes arrive: `cold` and `hot`; a tank's `inlet` and `outlet`; a device's `inlet`."""
    (obj,) = _only([appliance], Appliance)
    if role(obj.Kind) in ("fixture", "heater"):
        return dict(reversed(ports_of(obj)))
    return dict(zip(("inlet", "outlet"), (point for _, point in ports_of(obj)), strict=False))


def add_pipes(
    document: Document,
    points: Iterable[Sequence[float]],
    *,
    system: str = "cold",
    material: str | None = None,
    zone: str = "dwelling",
) -> list[DocumentObject]:
    """Pipes from point to point. An end on another pipe of the system makes a tee."""
    paths = [ends for ends in pairwise(map(_vector, points)) if not ends[0].isEqual(ends[1], 2)]
    if not paths:
        raise InputError("too-few-points")
    return _lay(document, paths, system, material, zone, "command.Pipe")


def pipes_from(
    document: Document,
    sources: Iterable[Any],
    *,
    system: str = "cold",
    material: str | None = None,
    zone: str = "dwelling",
) -> list[DocumentObject]:
    """A pipe along each edge of these wires, sketches or edges, and along the axis of each Arch Pipe."""
    paths = centre_lines(sources)
    if not paths:
        raise InputError("no-edges")
    return _lay(document, paths, system, material, zone, "command.Convert")


def connect(appliances: Iterable[DocumentObject], pipes: Iterable[DocumentObject] = ()) -> list[DocumentObject]:
    """Join fixtures and heaters by square runs to the nearest pipe of each system, among `pipes` if any."""
    chosen = _only(appliances, Appliance)
    with edit(chosen[0].Document, tr("command.Connect")) as model:
        return routing.connect(model, chosen, list(pipes))


def move(objects: Iterable[DocumentObject], by: Sequence[float]) -> None:
    """Move appliances, fittings or pipes. The pipes that end at them are dragged along."""
    chosen, step = _only(objects, Proxy), _vector(by)
    with edit(chosen[0].Document, tr("command.Move")):
        for obj in (obj for obj in chosen if hasattr(obj, "Placement")):
            outer = world(obj).multiply(obj.Placement.inverse()).Rotation
            obj.Placement = FreeCAD.Placement(
                obj.Placement.Base + outer.inverted().multVec(step), obj.Placement.Rotation
            )


def copy_storey(objects: Iterable[DocumentObject], height: float, count: int = 1) -> list[DocumentObject]:
    """Copy pipes and appliances upward `count` times, and carry their risers up."""
    chosen = _only(objects, Proxy)
    if parse_number("height", height) <= 0 or count < 1:
        raise InputError("out-of-range", name="height, count", value=f"{height}, {count}")
    with edit(chosen[0].Document, tr("command.CopyStorey")) as model:
        return storeys.copy_storey(model, chosen, height, count)


def set_pipes(
    pipes: Iterable[DocumentObject],
    *,
    material: str | None = None,
    zone: str | None = None,
    size: str | None = None,
    bore: float | None = None,
    insulation: str | None = None,
    ambient: str | float | None = None,
    heat_loss: str | None = None,
) -> None:
    """Change pipes. `size` locks a size such as `22x1`, `lock` keeps the present one, and `auto` unlocks.

    `bore` locks an inner diameter. A new material unlocks, unless a size comes with it.
    """
    given = {"insulation": insulation, "ambient": ambient, "heat_loss": heat_loss}
    chosen, thermal = (
        _only(pipes, Pipe),
        thermal_changes({key: text for key, text in given.items() if text is not None}),
    )
    document = chosen[0].Document
    result = current_result(document) if size == "lock" else None
    present = {pipe.source: pipe.size for pipe in result.schedule.pipes} if result else {}
    with edit(document, tr("command.EditPipes")) as model:
        for pipe in chosen:
            spec = spec_of(pipe)._replace(**thermal)
            if material is not None:
                name = choose("material", material, (PROJECT_MATERIAL, *model.catalogue.materials))
                changed = spec._replace(material=None if name == PROJECT_MATERIAL else name)
                same = model.material_of(pipe.System, changed) == model.material_of(pipe.System, spec)
                spec = changed if same else changed._replace(size=None)
            spec = spec if zone is None else spec._replace(zone=choose("zone", zone, ZONES))
            if bore is not None:
                if not 1 <= parse_number("bore", bore) <= 2000:
                    raise InputError("outside-bounds", name="bore", value=str(bore), low="1 mm", high="2 m")
                spec = spec._replace(size=None, bore_m=bore / 1000)
            elif size == "lock" and spec.bore_m is None:
                if pipe.Name not in present or present[pipe.Name].material != model.material_of(pipe.System, spec).name:
                    raise InputError("nothing-to-lock", name=pipe.Label)
                spec = spec._replace(size=present[pipe.Name].name)
            elif size not in (None, "lock"):
                spec = spec._replace(size=None if size == "auto" else size, bore_m=None)
            sizes_open_to(spec.size, spec.bore_m, model.material_of(pipe.System, spec))  # refuses what cannot be sized
            set_spec(pipe, spec)


def set_figures(appliances: Iterable[DocumentObject], **figures: object) -> None:
    """State figures of the project file's, such as an origin's `pressure="2.5 bar"` or a heater's `loss`."""
    chosen = _only(appliances, Appliance)
    keyed("", figures, STATED_KEYS)
    with edit(chosen[0].Document, tr("command.Pressure" if "pressure" in figures else "command.Appliance")):
        for obj in chosen:
            set_stated(obj, parse_stated(obj.Label, obj.Kind, figures))


def override_fitting(fitting: DocumentObject, kind: str = AUTOMATIC, equivalent_length: float = 0) -> None:
    """Choose a fitting's kind, or state its equivalent length. With neither, the geometry decides again."""
    (obj,) = _only([fitting], Fitting)
    if parse_number("equivalent_length", equivalent_length) < 0:
        raise InputError("out-of-range", name="equivalent_length", value=str(equivalent_length))
    with edit(obj.Document, tr("command.Override")):
        assign(obj, Override=choose("fitting", kind, OVERRIDES), EquivalentLength=float(equivalent_length))


def set_display(document: Document, *, colour_by: str | None = None, label_view: Any = None) -> None:
    """Colour by `system`, `material`, `velocity`, `pressure` or `temperature`; face labels to a camera's `Rotation`."""
    with edit(document, tr("command.FixView" if label_view else "command.Colour")) as model:
        assign(model.project, **({} if colour_by is None else {"ColourBy": choose("colour", colour_by, COLOURINGS)}))
        assign(model.project, **({} if label_view is None else {"LabelView": label_view}))


def size(document: Document) -> Result:
    """Size the network and label it. One that cannot be sized, as with no origin, gives a finding and no pipes."""
    status = statuses[document.Name]
    if status.open_edits:
        raise InputError("size-within-step")
    with edit(document, tr("command.Size"), must_size=True):
        pass
    assert status.result is not None
    return status.result


def export_report(document: Document, path: File) -> None:
    """Size the network, and write its HTML report."""
    from ..reports.water.note.contents import html_report

    page = html_report(_size_with_typed_prices(document))
    write_files(document, {Path(path): lambda target: target.write_text(page, encoding="utf-8")})


def set_documents(document: Document, *, label: str | None = None, prices: File | None = None, **keys: object) -> None:
    """A label template, a price list, and any keys of the project file's `[sheets]` and `[bill]`. `""` resets one."""
    keyed("", keys, (*SHEET_KEYS, *BILL_KEYS))
    given: dict[str, Any] = {"labels": {} if label is None else {"template": label}}
    given |= {
        name: {k: keys[k] for k in known if k in keys} for name, known in (("sheets", SHEET_KEYS), ("bill", BILL_KEYS))
    }
    given |= {} if prices is None else {"prices": read_prices(Path(prices)) if prices else {}}
    with edit(document, tr("command.Documents")) as model:
        project_object.set_documents(model.project, given)
    _tell_price_warnings(given)


def _tell_price_warnings(project_keys: dict[str, Any]) -> None:
    """The model keeps the prices alone, so what was doubtful in their file is told once, as it is read."""
    tell_user([finding.message for finding in price_findings(project_keys.get("prices"))])


def export_documents(document: Document, folder: File, formats: Iterable[str] = ("pdf", "html", "xlsx")) -> list[Path]:
    """Size the network, and write the files that the command line's `--format` gives, the DXF aside."""
    from .documents.handing_over import write_documents

    return write_documents(_size_with_typed_prices(document), Model(document), Path(folder), list(formats))


def _size_with_typed_prices(document: Document) -> Result:
    """Size the network, after making the bill again if prices were typed into it: the files and the bill then agree."""
    from .documents.bill_sheets import tell_of_unread_prices, typed_prices

    if typed_prices(Model(document)):
        add_bill(document)
    else:
        tell_of_unread_prices(Model(document))
    return size(document)


def add_sheets(document: Document) -> list[DocumentObject]:
    """Size the network, and make or renew a TechDraw page for each sheet."""
    from .documents.drawing_pages import put_pages

    with _sized(document, "command.Sheets") as (model, result):
        return put_pages(model, result)


def add_bill(document: Document) -> list[DocumentObject]:
    """Size the network, and make or renew the bill's two spreadsheets. Nothing typed into them is lost."""
    from .documents.bill_sheets import put_bill, tell_of_unread_prices, typed_prices

    with edit(document, tr("command.Bill"), must_size=True) as model:
        tell_of_unread_prices(model)
        if typed := typed_prices(model):
            known = documents_of(model.project).get("prices", {})
            others = {
                code: price for code, price in known.items() if plain_code(code) not in set(map(plain_code, typed))
            }
            project_object.set_documents(model.project, {"prices": others | typed})
        with _sized(document, "command.Bill") as (model, result):
            return put_bill(model, result)


@contextmanager
def _sized(document: Document, name: str) -> Iterator[tuple[Model, Result]]:
    with edit(document, tr(name), must_size=True):
        update(model := Model(document), must_size=True)
        result = statuses[document.Name].result
        assert result is not None
        yield model, result


def import_dxf(
    path: File,
    config: File | None = None,
    *,
    document: Document = None,
    units: str | None = None,
    origin: Sequence[float] | None = None,
    view: str | None = None,
    layers: dict[str, str] | None = None,
    blocks: dict[str, str] | None = None,
) -> Document:
    """Bring a drawing's network into `document`, or a new one, over its other lines as a backdrop.

    `layers` gives a system and `blocks` a kind, or `ignore`, by name; the keywords beat `config`.
    """
    need_ezdxf()
    from .exchange.dxf_import import import_drawing

    return import_drawing(
        Path(path),
        None if config is None else Path(config),
        document,
        {"units": units, "origin": None if origin is None else list(origin), "view": view},
        layers or {},
        blocks or {},
    )


def export_dxf(document: Document, path: File) -> None:
    """Write the network as a 3D drawing that `plombercad size` and `import_dxf` read back whole."""
    need_ezdxf()
    from .exchange.dxf_export import export_drawing

    size(document)
    export_drawing(Model(document), Path(path))


def _lay(
    document: Document, paths: Sequence[Sequence[Vector]], system: str, material: str | None, zone: str, name: str
) -> list[DocumentObject]:
    system = choose("system", system, SYSTEMS)
    with edit(document, tr(name)) as model:
        spec = PipeSpec(
            material and choose("material", material, model.catalogue.materials), choose("zone", zone, ZONES)
        )
        return [make_pipe(model, path, system, spec) for path in paths]


def _vector(point: Sequence[float]) -> Vector:
    values = [parse_number("point", value) for value in point]
    if len(values) not in (2, 3):
        raise InputError("bad-point", name="point", value=str(point))
    return FreeCAD.Vector(*values)


def _only(objects: Iterable[DocumentObject], kind: type[Proxy]) -> list[DocumentObject]:
    chosen = [obj for obj in objects if is_a(obj, kind)]
    if not chosen:
        raise InputError("nothing-chosen", what=tr(f"tree.{kind.__name__.lower()}s"))
    return chosen
