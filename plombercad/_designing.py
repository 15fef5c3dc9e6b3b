"""Lay the pipes of an architect's plan, and size them."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ._readers import open_source
from .core.config.project import ProjectData
from .core.config.settings import Settings
from .core.sizing.result import Result
from .core.sizing.size import size
from .table_io.prices.price_list import load_project


def design(
    path: str | os.PathLike[str],
    settings: Settings | None = None,
    *,
    config: str | os.PathLike[str] | None = None,
    units: str | None = None,
    origin: Sequence[float] | None = None,
    region: Sequence[float] | None = None,
    heaters: Sequence[Sequence[float]] | None = None,
    layout: str | None = None,
    drainage: str | None = None,
    outfall: Sequence[float] | None = None,
) -> Result:
    """Lay cold and hot water to every fixture of a DXF plan or an IFC model, and size it. No file is written.

    `config` is a project file. `settings` and the other keywords beat it, as the command line's options do.
    Drains are laid too where a `drainage` method is chosen, here or there.
    Raises `InputError` for a file that cannot be read, or that has no fixtures or no origin.
    """
    options: ProjectData = {
        "drawing": _given(units=units, origin=_as_lists(origin), region=_as_lists(region), outfall=_as_lists(outfall)),
        "routing": _given(heaters=_as_lists(heaters), layout=layout),
    }
    if drainage is not None:
        settings = replace(settings or Settings(), drainage=drainage)
    if settings is not None and settings.drainage is not None:
        options["drainage"] = settings.drainage  # it decides how the file is read
    project_file = None if config is None else load_project(Path(config))
    return size(open_source(Path(path), project_file, options).designed(settings).network, settings)


def _given(**keys: object) -> ProjectData:
    return {key: value for key, value in keys.items() if value is not None}


def _as_lists(value: object) -> object:
    """Give points in the form that a project file has them, whether they come as tuples or as arrays."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_as_lists(each) for each in value]
    return value
