"""The colour of everything, and the legend that goes with it."""

import colorsys
from collections.abc import Sequence
from typing import NamedTuple

from ....core.catalogue.drain_materials import drain_materials
from ....core.catalogue.kinds import role
from ....core.catalogue.materials import materials
from ....core.catalogue.systems import System
from ....core.sizing.result import Result
from ...base.freecad_values import DocumentObject
from ...base.language import title
from ...base.user_units import Measure, shown
from ...model.records import drain_records, pipe_records
from ...objects.appliance import STANDING_ROLES
from ...objects.pipe import is_drain

Colour = tuple[float, float, float]


def _rgb(code: int) -> Colour:
    red, green, blue = code.to_bytes(3, "big")
    return (red / 255, green / 255, blue / 255)


# The thesis's colours for nodes.
CONNECTION, CONTROL, JUNCTION, ORIGIN = map(_rgb, (0xE61919, 0x1FA83C, 0x9440D6, 0x1450F0))
COLD_PORT, DRAIN_PORT = _rgb(0x0A64FF), _rgb(0x6B3E12)
STARVED, CRITICAL, UNSIZED, CERAMIC = map(_rgb, (0xFF2A1A, 0xFFB400, 0x8C8C8C, 0xF2F2EE))

_SYSTEM_COLOURS = {System.COLD: _rgb(0x2496ED), System.HOT: _rgb(0xF0552D), System.RETURN: _rgb(0xF59BC8)}
_SYSTEM_COLOURS |= {
    System.SOIL: _rgb(0x9A5F28),
    System.WASTE: _rgb(0xA3B02A),
    System.RAIN: _rgb(0x17A6A6),
    System.VENT: _rgb(0xB9A3E3),
}
_SAME_SHADE = 0.005  # FreeCAD rounds each part of a colour to one of 256 steps
_HUE_STEP = 0.382  # the golden angle, which keeps any number of further hues apart
_LEAST_RANGE = 1e-6  # values that differ by less make one band
_MATERIAL_COLOURS = tuple(map(_rgb, (0xD2783C, 0x009E73, 0x56B4E9, 0xF0E442, 0xCC79A7, 0x0072B2, 0xF5F5F5, 0x3C3C3C)))
# Viridis, which also reads in grey and to the colour-blind.
_RAMP = tuple(map(_rgb, (0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725)))


class Colouring(NamedTuple):
    """The colour of each pipe, and the legend that says what each colour means."""

    pipes: dict[str, Colour]  # by object name; a pipe that is left out is `UNSIZED`
    legend: list[tuple[Colour, str]]


def is_same_colour(shown: Sequence[float], wanted: Colour) -> bool:
    """Tell whether a colour that FreeCAD gives back, which also has an opacity, is this one."""
    return all(abs(has - part) <= _SAME_SHADE for has, part in zip(shown, wanted, strict=False))


def appliance_colour(kind: str) -> Colour:
    """Return the usual colour of a kind of appliance."""
    if role(kind) == "origin":
        return ORIGIN
    if role(kind) == "outfall":
        return DRAIN_PORT
    return CERAMIC if role(kind) in (*STANDING_ROLES, "inlet") else CONTROL


def colouring(by: str, pipes: Sequence[DocumentObject], result: Result | None) -> Colouring:
    """Colour pipes by one of the project's `COLOURINGS`. All but `system` need a result."""
    if by == "system":
        return _by_system(pipes)
    records = result.schedule.pipes if result else []
    fed = [(pipe, pipe.end_pressure_pa) for pipe in records if pipe.end_pressure_pa is not None]
    if by == "material":
        found = _by_material(result)
    elif by == "temperature":
        found = _banded({pipe.source: pipe.circulation.end_c for pipe in records if pipe.circulation}, "temperature")
    elif by == "velocity":
        velocities_m_s = {pipe.source: pipe.velocity_m_s for pipe, _ in fed}
        velocities_m_s |= {each.source: each.part_full.velocity_m_s for each in drain_records(result) if each.part_full}
        found = _banded(velocities_m_s, "velocity")
    else:
        found = _banded({pipe.source: pressure_pa for pipe, pressure_pa in fed}, "pressure")
    # A drain that is sized, and has no such figure, keeps the colour of its system.
    sized = {record.source for record in drain_records(result)} - found.pipes.keys()
    others = _by_system([pipe for pipe in pipes if pipe.Name in sized and is_drain(pipe)])
    found = Colouring(found.pipes | others.pipes, found.legend + others.legend)
    if len(found.pipes) < len(pipes):
        found.legend.append((UNSIZED, title("panel.no-circulation" if by == "temperature" else "panel.no-size")))
    return found


def _by_system(pipes: Sequence[DocumentObject]) -> Colouring:
    colours = {pipe.Name: _SYSTEM_COLOURS[pipe.System] for pipe in pipes}
    used = set(colours.values())
    legend = [(colour, title(f"system.{system}")) for system, colour in _SYSTEM_COLOURS.items() if colour in used]
    return Colouring(colours, legend)


def _by_material(result: Result | None) -> Colouring:
    records = pipe_records(result)
    used = {pipe.size.material for pipe in records}
    names = [name for name in (*materials(), *sorted(used - materials().keys())) if name in used]
    spare = [colorsys.hsv_to_rgb(place * _HUE_STEP % 1, 0.6, 0.7) for place in range(len(names))]
    colours = dict(zip(names, (*_MATERIAL_COLOURS, *spare), strict=False))
    legend = [(colour, _material_title(name)) for name, colour in colours.items()]
    return Colouring({pipe.source: colours[pipe.size.material] for pipe in records}, legend)


def _material_title(name: str) -> str:
    if name in materials():
        return title(f"material.{name}")
    return title(f"drain-choice.{name}") if name in drain_materials() else name


def _banded(values: dict[str, float], kind: Measure) -> Colouring:
    """Equal bands from the lowest value to the highest."""
    if not values:
        return Colouring({}, [])
    low, high = min(values.values()), max(values.values())
    bands = len(_RAMP) if high - low > _LEAST_RANGE else 1
    step = (high - low) / bands
    colours = {name: _RAMP[min(int((value - low) / (step or 1)), bands - 1)] for name, value in values.items()}
    edges = [shown(low + band * step, kind) for band in range(bands + 1)]
    return Colouring(colours, [(_RAMP[band], f"{edges[band]} … {edges[band + 1]}") for band in range(bands)])
