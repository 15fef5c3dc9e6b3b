"""The text of an EPANET input file. Flows are in L/s, bores in millimetres, and lengths and heads in metres."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

from ...core.base.geometry import Point

LinkSection = Literal["PIPES", "VALVES", "PUMPS"]
_TITLE = (
    "Written by PlomberCAD. Design flows do not add up at a tee, so a demand is what makes each pipe carry its own,",
    "; and may be negative. Lengths include the fittings. Under any formula but Hazen-Williams, each pipe's C is",
    "; the one that gives the same loss at its design flow. Heights are scaled to the method's weight of water.",
    "; The hot-water returns are left out: they carry nothing at peak flow.",
)
_OPTIONS = ("UNITS LPS", "HEADLOSS H-W", "ACCURACY 0.00001", "TRIALS 200")


class EpanetFile:
    """Collects nodes and links, and gives each junction the demand that makes every link carry its stated flow."""

    def __init__(self) -> None:
        # EPANET must read the nodes before the links that name them.
        self._sections: dict[str, list[str]] = defaultdict(list, JUNCTIONS=[], RESERVOIRS=[], PIPES=[])
        self._junctions: dict[str, tuple[float, Point]] = {}  # the elevation and the position of each
        self._demand_l_s: dict[str, float] = defaultdict(float)

    def add_junction(self, name: str, elevation_m: float, position: Point) -> None:
        """Add a node whose pressure EPANET works out."""
        self._junctions[name] = (elevation_m, position)

    def add_reservoir(self, name: str, head_m: float, position: Point) -> None:
        """Add a node whose head is fixed."""
        self._sections["RESERVOIRS"].append(f"{name} {head_m:.6f}")
        self._sections["COORDINATES"].append(_coordinates(name, position))

    def add_link(self, section: LinkSection, name: str, start: str, end: str, flow_l_s: float, fields: str) -> None:
        """Add a link that carries this flow from `start` to `end`. `fields` is the rest of its line in the file."""
        self._sections[section].append(f"{name} {start} {end} {fields}")
        self._demand_l_s[start] -= flow_l_s
        self._demand_l_s[end] += flow_l_s

    def add_curve(self, name: str, points: Iterable[tuple[float, float]]) -> None:
        """Add a pump's curve, as pairs of flow and head."""
        self._sections["CURVES"] += [f"{name} {flow_l_s:.7f} {head_m:.6f}" for flow_l_s, head_m in points]

    def text(self) -> str:
        """Return the whole file. With no node, it has only its title and its options."""
        lines = ["[TITLE]", *_TITLE]
        if self._junctions:
            for section, rows in self._sections_with_junctions().items():
                lines += ["", f"[{section}]", *rows]
        lines += ["", "[OPTIONS]", *_OPTIONS, "", "[END]", ""]
        return "\n".join(lines)

    def _sections_with_junctions(self) -> dict[str, list[str]]:
        """A junction's line is written last of all, because its demand depends on every link."""
        junctions = []
        coordinates = list(self._sections["COORDINATES"])
        for name, (elevation_m, position) in self._junctions.items():
            junctions.append(f"{name} {elevation_m:.6f} {self._demand_l_s[name]:z.7f}")
            coordinates.append(_coordinates(name, position))
        return {**self._sections, "JUNCTIONS": junctions, "COORDINATES": coordinates}


def _coordinates(name: str, position: Point) -> str:
    """EPANET's map leaves out a node that has no coordinates, and the links that touch it."""
    x, y, _ = position
    return f"{name} {x:.3f} {y:.3f}"
