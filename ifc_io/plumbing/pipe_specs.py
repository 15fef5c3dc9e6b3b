"""What a model says of a pipe's material, and of its size."""

import math
from collections import defaultdict
from functools import cache
from typing import Any

from ...core.base.findings import Finding, warning
from ...core.base.geometry import middle_of
from ...core.base.names import words
from ...core.base.units import MM_PER_M
from ...core.catalogue.drain_materials import drain_materials
from ...core.catalogue.systems import System
from ...core.catalogue.words.drain_names import usual_drain_material
from ...core.catalogue.words.usual_names import usual_words
from ...core.config.settings import catalogue_of
from ...core.model.ifc_records import spec_in
from ...core.model.network import Network, Pipe, PipeSpec
from ...core.model.plan_texts import ModelledSize
from ..elements.index import ModelIndex
from .parts import ModelPart

_MATERIAL_PROPERTIES = ("Material", "Pipe Segment", "Segment Description", "Reference", "Matériau", "Werkstoff")
# The names of the properties that give each diameter, in the file's unit.
_OUTER = ("OuterDiameter", "Outside Diameter", "Diamètre extérieur", "Außendurchmesser")
_INNER = ("InnerDiameter", "Inside Diameter", "Diamètre intérieur", "Innendurchmesser")
_NOMINAL = ("NominalDiameter", "Diameter", "Diamètre", "Durchmesser")
_LIKELY_M = (0.005, 1.0)
_SAME_WITHIN = 0.02
_USUAL_M = 0.025
_ALUMINIUM = {"AL", "ALU", "ALUMINIUM", "ALUMINUM", "ALUMINIO", "ALLUMINIO"}


def materials_not_used(network: Network) -> list[Finding]:
    """Warn of the pipes that keep the model's material, though the project names another."""
    settings = network.settings
    materials = catalogue_of(settings).materials
    kept: dict[tuple[str, str], list[Pipe]] = defaultdict(list)
    for pipe in network.pipes:
        given = (settings.hot_material if pipe.system != System.COLD else None) or settings.material
        own = pipe.spec.material
        if (
            given
            and given in materials
            and own
            and pipe.spec.by_family
            and materials[own].family != materials[given].family
        ):
            kept[given, own].append(pipe)
    return [
        warning("material-not-used", middle_of(network.path(pipes[0])), count=len(pipes), given=given, material=own)
        for (given, own), pipes in kept.items()
    ]


def drain_materials_not_used(drains: Network, given: str) -> list[Finding]:
    """Warn of the drains that keep the model's material, though the project names this one."""
    known = drain_materials()
    kept: dict[str, list[Pipe]] = defaultdict(list)
    for pipe in drains.pipes:
        own = known.get(pipe.spec.material or "")
        if own is not None and pipe.spec.by_family and own.like != known[given].like:
            kept[own.name].append(pipe)
    return [
        warning("material-not-used", middle_of(drains.path(pipes[0])), count=len(pipes), given=given, material=own)
        for own, pipes in kept.items()
    ]


class PipeSpecs:
    """Reading properties is slow, so one segment is read for all of its type, material, system and diameter."""

    def __init__(self, index: ModelIndex, *, are_drains: bool = False) -> None:
        self._index = index
        self._are_drains = are_drains
        self._first: dict[object, ModelPart] = {}
        self._spec = cache(self._read_spec)
        self._size = cache(self._read_size)

    def of(self, segment: ModelPart) -> PipeSpec:
        """Return a segment's material, and whatever else PlomberCAD once stored of it."""
        record = self._index.records.get(segment.element.id(), {})
        return spec_in(record) if "spec" in record else self._spec(self._like(segment))

    def size_of(self, segment: ModelPart) -> ModelledSize | None:
        """Return the diameters that a segment is modelled with."""
        return self._size(self._like(segment))

    def _like(self, segment: ModelPart) -> ModelPart:
        of_type = self._index.type_of.get(segment.element.id())
        diameters = (
            [round(each or 0, 5) for each in (segment.tube.outer_m, segment.tube.inner_m)] if segment.tube else []
        )
        name = of_type.id() if of_type is not None else (segment.element[2], segment.element[4])
        material = self._index.material_of.get(segment.element.id())
        if not any(diameters):
            return segment  # only its own properties can tell its size
        return self._first.setdefault((name, material, segment.system_name, *diameters), segment)

    def _read_spec(self, segment: ModelPart) -> PipeSpec:
        index, element = self._index, segment.element
        properties = index.properties_of(element)
        layers = index.material_names(element)
        names = [*layers, *(properties.get(key) for key in _MATERIAL_PROPERTIES)]
        names += [*index.names_of(element), segment.system_name]
        if self._are_drains:
            of_drains = (usual_drain_material(name) for name in names if isinstance(name, str))
            if drain_material := next(filter(None, of_drains), None):
                return PipeSpec(drain_material, by_family=True)
        materials = (found for name in names if isinstance(name, str) for found in usual_words("materials", name))
        material = next(materials, None)
        if material in ("pex", "pe") and any(not _ALUMINIUM.isdisjoint(words(name)) for name in layers):
            material = "multilayer"
        return PipeSpec(material, by_family=material is not None)

    def _read_size(self, segment: ModelPart) -> ModelledSize | None:
        tube, properties = segment.tube, self._index.properties_of(segment.element)
        body_m, hollow_m = (tube.outer_m, tube.inner_m) if tube else (None, None)
        outer_m, inner_m, nominal_m = (self._stated_m(properties, keys, body_m) for keys in (_OUTER, _INNER, _NOMINAL))
        if hollow_m and not inner_m and math.isclose(outer_m or body_m or 0, body_m or 0, rel_tol=_SAME_WITHIN):
            outer_m, inner_m = body_m, hollow_m
        if inner_m and outer_m and inner_m >= outer_m:
            inner_m = None
        if not any((outer_m, inner_m, nominal_m, body_m)):
            return None
        return ModelledSize(outer_m, inner_m, nominal_m, body_m, bool(self.of(segment).material))

    def _stated_m(self, properties: dict[str, Any], keys: tuple[str, ...], body_m: float | None) -> float | None:
        """Some figures are in millimetres whatever the file's unit is. The reading nearest the body is taken."""
        least_m, most_m = _LIKELY_M
        for value in (properties.get(key) for key in keys):
            if isinstance(value, int | float):
                readings = (value * self._index.model.metres_per_unit, value / MM_PER_M)
                if likely := [float(each) for each in readings if least_m <= each <= most_m]:
                    return min(likely, key=lambda each: abs(math.log(each / (body_m or _USUAL_M))))
        return None
