"""The colour of everything, and the legend that goes with it."""

import colorsys
from collections.abc import Sequence
from typing import NamedTuple

from ....core.catalogue.kinds import role
from ....core.catalogue.materials import materials
from ....core.water.result.result import Result
from ...base.freecad_values import DocumentObject
from ...base.language import title
from ...base.user_units import Measure, shown

Colour = tuple[float, float, float]


def _rgb(code: int) -> Colour:
    return ((code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255)


# The thesis's colours for nodes.
CONNECTION, CONTROL, JUNCTION, ORIGIN = map(_rgb, (0xE61919, 0x1FA83C, 0x9440D6, 0x1450F0))
COLD_PORT = _rgb(0x0A64FF)
STARVED, CRITICAL, UNSIZED, CERAMIC = map(_rgb, (0xFF2A1A, 0xFFB400, 0x8C8C8C, 0xF2F2EE))
SYSTEMS = {"cold": _rgb(0x2496ED), "hot": _rgb(0xF0552D), "return": _rgb(0xF59BC8)}
_MATERIALS = tuple(map(_rgb, (0xD2783C, 0x009E73, 0x56B4E9, 0xF0E442, 0xCC79A7, 0x0072B2, 0xF5F5F5, 0x3C3C3C)))
# Viridis, which also reads in grey and to the colour-blind.
_RAMP = tuple(map(_rgb, (0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725)))


class Colouring(NamedTuple):
    pipes: dict[str, Colour]  # by object name; a pipe that is left out is `UNSIZED`
    legend: list[tuple[Colour, str]]


def appliance_colour(kind: str) -> Colour:
    return {"origin": ORIGIN, "fixture": CERAMIC, "heater": CERAMIC, "tank": CERAMIC}.get(role(kind), CONTROL)


def colouring(by: str, pipes: Sequence[DocumentObject], result: Result | None) -> Colouring:
    if by == "system":
        by_name = {pipe.Name: SYSTEMS[pipe.System] for pipe in pipes}
        return Colouring(
            by_name, [(c, title(f"system.{name}")) for name, c in SYSTEMS.items() if c in by_name.values()]
        )
    records = result.schedule.pipes if result else []
    if by == "material":
        used = {pipe.size.material for pipe in records}
        names = [name for name in (*materials(), *sorted(used - materials().keys())) if name in used]
        spare = [colorsys.hsv_to_rgb(place * 0.382 % 1, 0.6, 0.7) for place in range(len(names))]
        colours = dict(zip(names, (*_MATERIALS, *spare), strict=False))
        legend = [
            (colour, title(f"material.{name}") if name in materials() else name) for name, colour in colours.items()
        ]
        found = Colouring({pipe.source: colours[pipe.size.material] for pipe in records}, legend)
    elif by == "temperature":
        found = _banded({pipe.source: pipe.circulation.end_c for pipe in records if pipe.circulation}, "temperature")
    else:
        values = {
            pipe.source: pipe.velocity_m_s if by == "velocity" else pipe.end_pressure_pa
            for pipe in records
            if pipe.end_pressure_pa is not None
        }
        found = _banded(values, "velocity" if by == "velocity" else "pressure")
    return found._replace(
        legend=found.legend
        + [(UNSIZED, title("panel.no-circulation" if by == "temperature" else "panel.no-size"))]
        * (len(found.pipes) < len(pipes))
    )


def _banded(values: dict[str, float], kind: Measure) -> Colouring:
    """Equal bands from the lowest value to the highest."""
    if not values:
        return Colouring({}, [])
    low, high = min(values.values()), max(values.values())
    bands = len(_RAMP) if high - low > 1e-6 else 1
    step = (high - low) / bands
    colours = {name: _RAMP[min(int((value - low) / (step or 1)), bands - 1)] for name, value in values.items()}
    edges = [shown(low + band * step, kind) for band in range(bands + 1)]
    return Colouring(colours, [(_RAMP[band], f"{edges[band]} … {edges[band + 1]}") for band in range(bands)])
