"""What a drawing stores as a whole: the settings of its last sizing, and an exported model's display."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ezdxf.document import Drawing
from ezdxf.entities import Insert

from ...core.base.errors import InputError
from ...core.base.findings import Finding, warning
from ...core.base.names import folded
from ...core.catalogue.words.usual_names import attribute_keys
from ...core.config.project import parse_project
from ..file.document import DxfDocument
from ..file.raw_file import RawDxf
from .record_splice import holds_xrecords
from .records import Content, is_lost, packed_xdata, read_record

SETTINGS_LAYER = "PLOMBERCAD-NOTES"  # it holds the settings, so purging our layers forgets them
BACKDROP_LAYER = "BACKDROP"  # it holds an exported model's display settings
PROJECT, MODEL = "project", "model"
_DAMAGE = (ValueError, TypeError, KeyError, AttributeError, RecursionError)


def _layer_record(dxf: Drawing, layer: str, name: str) -> dict[str, Any] | None:
    return read_record(dxf.layers.get(layer), name) if dxf.layers.has_entry(layer) else None


def stored_project(dxf: Drawing) -> dict[str, Any]:
    """Give the keys of the project that the drawing's last sizing stored in it. Damaged ones are refused."""
    try:
        content = _layer_record(dxf, SETTINGS_LAYER, PROJECT)
        if not content:
            return {}
        project: dict[str, Any] = content["project"]
        parse_project(project)
        # Whoever edits an origin's attribute means it to count, over a pressure that they cannot see.
        if content["pressure_attributes"] != _pressure_attributes(dxf):
            project.pop("pressure", None)
    except _DAMAGE as failure:
        if isinstance(failure, InputError) and failure.code == "newer-format":
            raise
        raise InputError("stored-damaged", layer=SETTINGS_LAYER) from None
    return project


def model_extras(dxf: Drawing) -> dict[str, Any]:
    """Give the display settings of an exported model, which only the workbench reads."""
    try:
        return _layer_record(dxf, BACKDROP_LAYER, MODEL) or {}
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("stored-damaged", layer=BACKDROP_LAYER) from None


def _pressure_attributes(dxf: Drawing) -> list[str]:
    """The texts of the model's pressure attributes. They are compared with those stored, so their form is fixed."""
    keys = attribute_keys()
    attributes = (attrib.dxf for entity in dxf.modelspace() if isinstance(entity, Insert) for attrib in entity.attribs)
    return sorted({attribute.text for attribute in attributes if keys.get(folded(attribute.tag)) == "pressure"})


def _project_content(dxf: Drawing, project: Mapping[str, Any]) -> dict[str, Any]:
    return {"project": project, "pressure_attributes": _pressure_attributes(dxf)}


def layer_records(dxf: Drawing, raw: RawDxf, project: Mapping[str, Any]) -> dict[str, tuple[str, Content]]:
    """Give the name and the content of each record to write, by layer. A model's is written again in today's format."""
    records: dict[str, tuple[str, Content]] = {SETTINGS_LAYER: (PROJECT, _project_content(dxf, project))}
    with suppress(InputError):  # one that we cannot read has no part in sizing, and stays as it is
        extras = model_extras(dxf)
        if extras and (holds_xrecords(raw, BACKDROP_LAYER) or packed_xdata(MODEL, extras)):
            records[BACKDROP_LAYER] = (MODEL, extras)
    return records


def storage_warnings(document: DxfDocument, project: Mapping[str, Any]) -> list[Finding]:
    """Warn where the drawing has no room for `project`, or else where settings that it once stored are gone."""
    dxf, raw = document.dxf, document.raw
    has_xdata_only = not isinstance(raw, InputError) and not holds_xrecords(raw, SETTINGS_LAYER)
    if has_xdata_only and packed_xdata(PROJECT, _project_content(dxf, project)) is None:
        return [warning("settings-not-stored")]
    if dxf.layers.has_entry(SETTINGS_LAYER) and is_lost(dxf.layers.get(SETTINGS_LAYER)):
        return [warning("settings-lost")]
    return []
