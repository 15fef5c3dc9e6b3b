"""The network at peak flow, as an EPANET input file that gives the same flows and pressures."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from ...core.base.units import PA_PER_M_WATER
from ...core.catalogue.kinds import role
from ...core.water.hydraulics import friction
from ...core.water.ordered.ordered_network import PlacedDevice
from ...core.water.result.result import Result
from ...core.water.result.solution import Solution

_NOTES = (
    "Written by PlomberCAD. Design flows do not add up at a tee, so a demand is what makes each pipe carry its own,",
    "and may be negative. Lengths include the fittings. Under any formula but Hazen-Williams, each pipe's C is",
    "the one that gives the same loss at its design flow. Heights are scaled to the method's weight of water.",
    "The hot-water returns are left out: they carry nothing at peak flow.",
)
_JOINT = "0.01 100 150"  # the length, bore and C of a link that loses next to nothing
_TRICKLE_L_S = 1e-4
_EPANET_GRAVITY_M_S2 = 32.2 * 0.3048


def epanet_model(result: Result) -> str:
    sections = (
        _Model(result.schedule.solution, result.profile.pa_per_m_height).sections if result.schedule.origins else {}
    )
    lines = ["[TITLE]", *_NOTES[:1], *(f"; {note}" for note in _NOTES[1:])]
    for name, rows in sections.items():
        lines += ["", f"[{name}]", *rows]
    return "\n".join(
        [*lines, "", "[OPTIONS]", "UNITS LPS", "HEADLOSS H-W", "ACCURACY 0.00001", "TRIALS 200", "", "[END]", ""]
    )


class _Model:
    """Nodes are named by their slots, as in a drawing's result. A device lies between its node and one before it."""

    def __init__(self, solution: Solution, pa_per_m_height: float) -> None:
        site = self._site = solution.ordered
        self._solution, self.sections = solution, defaultdict[str, list[str]](list)
        self._level_m = (site.height_m * pa_per_m_height / PA_PER_M_WATER).tolist()
        self._flow = (solution.flow_m3_s * 1000).tolist()
        self._junctions: dict[str, int] = {}
        self._demand: dict[str, float] = defaultdict(float)
        self._devices: dict[int, list[PlacedDevice]] = defaultdict(list)
        for device in site.devices:
            self._devices[device.slot].append(device)
        for name in ("JUNCTIONS", "RESERVOIRS", "PIPES"):
            self.sections[name] = []
        inlets = {slot: self._through_devices(slot) for slot in range(len(site)) if site.twin[slot] == slot}
        for root, pressure_pa in zip(site.roots.tolist(), site.origin_pa, strict=True):
            self._reservoir(f"O{root + 1}", root, pressure_pa, inlets[root])
        self._pipes(inlets)
        for name, slot in self._junctions.items():
            self.sections["JUNCTIONS"].append(f"{name} {self._level_m[slot]:.6f} {self._demand[name]:z.7f}")
            self._coordinates(name, slot)

    def _coordinates(self, name: str, slot: int) -> None:
        """EPANET's map leaves out a node that has none, and the links that touch it."""
        x, y, _ = self._site.point(slot)
        self.sections["COORDINATES"].append(f"{name} {x:.3f} {y:.3f}")

    def _link(self, section: str, name: str, start: str, end: str, flow: float, figures: str) -> None:
        self.sections[section].append(f"{name} {start} {end} {figures}")
        self._demand[start] -= flow
        self._demand[end] += flow

    def _node(self, name: str, slot: int) -> str:
        self._junctions[name] = slot
        return name

    def _reservoir(self, name: str, slot: int, pressure_pa: float, feeds: str) -> None:
        self.sections["RESERVOIRS"].append(f"{name} {self._level_m[slot] + pressure_pa / PA_PER_M_WATER:.6f}")
        self._coordinates(name, slot)
        self._link("PIPES", f"{name}-out", name, feeds, self._flow[slot], _JOINT)

    def _outlet(self, slot: int) -> str:
        return f"N{slot + 1}" + "-tank" * any(role(device.kind) == "tank" for device in self._devices[slot])

    def _through_devices(self, slot: int) -> str:
        """Gives the node that the slot's pipe arrives at."""
        node = self._node(f"N{slot + 1}", slot)
        if self._outlet(slot) != node:
            self._reservoir(f"T{slot + 1}", slot, 0.0, self._node(self._outlet(slot), slot))
        # From the node upstream. A reducer holds its node's pressure, and shares the node with plain valves alone.
        for device in sorted(self._devices[slot], key=lambda device: role(device.kind) != "reducer"):
            own_pa = (
                (device.stated.loss_pa or 0.0)
                if device.stated.setting_pa
                else self._solution.device_losses.loss_pa[device.number]
            )
            if device.stated.setting_pa:
                after, before = (self._node(f"{device.id}-{side}", slot) for side in ("out", "in"))
                self._link("PIPES", f"{device.id}-joint", after, node, self._flow[slot], _JOINT)
                setting = f"500 PRV {device.stated.setting_pa / PA_PER_M_WATER:.6f} 0"
                self._link("VALVES", device.id, before, after, self._flow[slot], setting)
                node = before
            if own_pa:
                before = self._node(f"{device.id}-before", slot)
                self._gain_or_loss(device, before, node, own_pa / PA_PER_M_WATER)
                node = before
        return node

    def _gain_or_loss(self, device: PlacedDevice, start: str, end: str, loss_m: float) -> None:
        flow, curve, name = (
            self._flow[device.slot],
            device.stated.curve,
            device.id + "-loss" * bool(device.stated.setting_pa),
        )
        if loss_m > 0:
            # EPANET often fails to solve a fixed loss next to a pump, so it is a throttle wherever water flows.
            velocity_head_m = (flow / 1000 / (math.pi * 0.05**2 / 4)) ** 2 / (2 * _EPANET_GRAVITY_M_S2)
            figures = f"50 TCV {loss_m / velocity_head_m:.6f} 0" if flow else f"50 PBV {loss_m:.6f} 0"
            self._link("VALVES", name, start, end, flow, figures)
            return
        self._link("PUMPS", name, start, end, flow, f"HEAD {name}-curve")
        points = [(q * 1000, (pa - (device.stated.loss_pa or 0)) / PA_PER_M_WATER) for q, pa in curve or ()]
        if not (points and points[0][0] <= flow and all(a[1] > b[1] for a, b in pairwise(points))):
            points = [(0.0, -loss_m * (1 + 0.1 * (flow > 0))), (2 * max(flow, _TRICKLE_L_S), -loss_m * 0.9)]
        # EPANET would fit a power law to three points, and takes two or more than three as they are.
        if len(points) == 3:
            points.insert(1, ((points[0][0] + points[1][0]) / 2, (points[0][1] + points[1][1]) / 2))
        self.sections["CURVES"] += [f"{name}-curve {q:.7f} {head:.6f}" for q, head in points]

    def _pipes(self, inlets: dict[int, str]) -> None:
        site, solution, state = self._site, self._solution, self._solution.state
        flowing, bore_m = state.gradient_pa_m > 0, np.where(site.is_pipe, solution.bore_m, 1.0)
        gradient = np.where(flowing, state.gradient_pa_m, 1.0)
        length_m = np.where(flowing, np.abs(state.loss_pa) / gradient, site.length_m + solution.fittings_m)
        smooth = (friction.hazen_williams(state.velocity_m_s, bore_m, np.ones(len(site))) / gradient) ** (1 / 1.852)
        wall = np.where(flowing, smooth, site.by_slot(group.material.hazen_williams_c for group in site.groups))
        for slot, parent in enumerate(site.tree.parent.tolist()):
            twin, flow = int(site.twin[slot]), self._flow[slot]
            if parent < 0 or (twin != slot and not site.closes_loop[slot]):
                continue
            ends = (self._outlet(parent), inlets[twin])[:: int(math.copysign(1, flow))]
            figures = f"{max(length_m[slot], 0.001):.6f} {bore_m[slot] * 1000:.4f} {wall[slot]:.5f}"
            name = site.pipe_id(slot) if site.is_pipe[slot] else f"J{slot + 1}"
            self._link("PIPES", name, ends[0], ends[1], abs(flow), figures if site.is_pipe[slot] else _JOINT)
