"""Model the network at peak flow for EPANET, so that it finds the same flows and pressures as we do."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from ...core.base.arrays import Floats
from ...core.base.units import LITRES_PER_M3, M_PER_FOOT, MM_PER_M, PA_PER_M_WATER
from ...core.catalogue.kinds import role
from ...core.sizing.result import Result
from ...core.water.hydraulics import friction
from ...core.water.hydraulics.mesh_laws import gate_link
from ...core.water.hydraulics.mesh_state import MeshState
from ...core.water.hydraulics.supply import tank_outlet_pa
from ...core.water.ordered.arms import Arm
from ...core.water.ordered.placed_devices import PlacedDevice
from ...core.water.result.solution import Solution
from .epanet_file import EpanetFile

_LOSSLESS_PIPE = "0.01 100 150"  # the length, bore and C of a link that loses next to nothing
_LEAST_LENGTH_M = 0.001
_REDUCER_BORE_MM = 500  # so wide that it loses nothing when it is open
_THROTTLE_BORE_MM = 50
_EPANET_GRAVITY_M_S2 = 32.2 * M_PER_FOOT
_HAZEN_WILLIAMS_EXPONENT = 1.852
# A pump with no usable curve gets a straight one: this share higher at no flow, and lower at twice its flow.
_HEAD_SLOPE = 0.1
_TRICKLE_L_S = 1e-4  # stands for the flow of such a pump where it has none
_POWER_LAW_POINTS = 3  # EPANET fits a power law to a curve of this many points, and takes any other as it is


def epanet_model(result: Result) -> str:
    """Return the text of an EPANET input file for a sized network."""
    file = EpanetFile()
    if result.schedule.origins:
        _EpanetModeller(file, result.schedule.solution, result.profile.pa_per_m_height).add_network()
    return file.text()


class _EpanetModeller:
    """Adds a solved network to an EPANET file.

    Nodes are named by their slots in the ordered network, as in a drawing's result. We have devices at nodes, but
    EPANET has them as links, so each device becomes a link from an added node to the one after it.
    """

    def __init__(self, file: EpanetFile, solution: Solution, pa_per_m_height: float) -> None:
        self._file = file
        self._solution = solution
        self._ordered = solution.ordered
        self._elevation_m = (self._ordered.height_m * pa_per_m_height / PA_PER_M_WATER).tolist()
        self._flow_l_s = (solution.flow_m3_s * LITRES_PER_M3).tolist()
        self._devices_at: dict[int, list[PlacedDevice]] = defaultdict(list)
        for device in self._ordered.devices:
            self._devices_at[device.slot].append(device)
        self._loss_pa = dict(solution.device_losses.loss_pa)
        self._statuses: dict[int, str] = {}  # by slot
        if solution.meshes:
            self._note_shut_arms(solution.meshes)

    def _note_shut_arms(self, state: MeshState) -> None:
        """Give each arm that can shut a check valve, or close it. The devices of a closed arm are left out."""
        ordered = self._ordered
        closed = _closed_arms(self._solution)
        for arm in (arm for mesh in ordered.meshes for arm in mesh.arms):
            gate = int(ordered.slot_of_link[gate_link(arm)])
            if arm in closed:
                self._statuses[gate] = "Closed"
                self._devices_at[gate] = []
            elif arm.is_one_way:
                self._statuses[gate] = "CV"
            if arm in state.shut and arm not in closed:
                self._loss_pa.update(
                    {pump.number: state.trickle_loss_pa[pump.number] for pump in arm.with_role("pump")}
                )

    def add_network(self) -> None:
        """Add the nodes with their devices, then the origins, then the pipes."""
        ordered = self._ordered
        twins = ordered.twin.tolist()
        inlets = {slot: self._add_node(slot) for slot, twin in enumerate(twins) if twin == slot}
        for slot in np.flatnonzero(ordered.closes_loop).tolist():
            inlets[slot] = self._add_devices(slot, self._outlet(twins[slot]))
        for supply in ordered.supplies:
            name = f"O{supply.slot + 1}"
            self._add_reservoir(name, supply.slot, supply.pressure_pa, inlets[supply.slot], self._status(supply.slot))
        self._add_pipes(inlets)

    def _status(self, slot: int) -> str:
        """Return what ends the line of a slot's pipe: that it is closed, that it has a check valve, or nothing."""
        return f" 0 {self._statuses[slot]}" if slot in self._statuses else ""

    def _add_junction(self, name: str, slot: int) -> str:
        self._file.add_junction(name, self._elevation_m[slot], self._ordered.point(slot))
        return name

    def _add_reservoir(self, name: str, slot: int, pressure_pa: float, feeds: str, status: str = "") -> None:
        head_m = self._elevation_m[slot] + pressure_pa / PA_PER_M_WATER
        self._file.add_reservoir(name, head_m, self._ordered.point(slot))
        self._file.add_link("PIPES", f"{name}-out", name, feeds, self._flow_l_s[slot], _LOSSLESS_PIPE + status)

    def _has_tank(self, slot: int) -> bool:
        return any(tank.slot == slot for tank in self._ordered.with_role("tank"))

    def _outlet(self, slot: int) -> str:
        """Return the node from which pipes leave a slot. An open tank breaks the pressure, so it has its own."""
        return f"N{slot + 1}-tank" if self._has_tank(slot) else f"N{slot + 1}"

    def _add_node(self, slot: int) -> str:
        """Add a slot's node and the devices at it. Return the node at which the slot's pipe arrives."""
        node = self._add_junction(f"N{slot + 1}", slot)
        if self._has_tank(slot):
            self._add_junction(self._outlet(slot), slot)
        return self._add_devices(slot, node)

    def _add_devices(self, slot: int, node: str) -> str:
        """Add the devices of a slot before this node. Return the node at which the slot's pipe arrives."""
        for tank in self._ordered.with_role("tank"):
            if tank.slot == slot:
                outlet = self._outlet(int(self._ordered.twin[slot]))
                self._add_reservoir(f"T{slot + 1}", slot, tank_outlet_pa(tank.stated), outlet, self._status(slot))
                if self._ordered.closes_loop[slot]:  # its inlet is apart from the node that it feeds
                    node = self._add_junction(f"{tank.id}-in", slot)
        # This works upstream from the node. A reducer comes first, because it holds the node's pressure.
        for device in sorted(self._devices_at[slot], key=lambda device: role(device.kind) != "reducer"):
            if device.stated.setting_pa:
                node = self._add_reducer(device, device.stated.setting_pa, node)
                name, loss_pa = f"{device.id}-loss", device.stated.loss_pa or 0.0
            else:
                name, loss_pa = device.id, self._loss_pa[device.number]
            if loss_pa < 0 or (loss_pa and (self._flow_l_s[slot] or not self._ordered.in_mesh[slot])):
                before = self._add_junction(f"{device.id}-before", slot)
                if loss_pa > 0:
                    self._add_loss(name, before, node, slot, loss_pa / PA_PER_M_WATER)
                else:
                    self._add_pump(name, before, node, device, -loss_pa / PA_PER_M_WATER)
                node = before
        return node

    def _add_reducer(self, device: PlacedDevice, setting_pa: float, feeds: str) -> str:
        """Add a pressure-reducing valve before the node `feeds`, and return the node at its inlet."""
        flow_l_s = self._flow_l_s[device.slot]
        outlet = self._add_junction(f"{device.id}-out", device.slot)
        inlet = self._add_junction(f"{device.id}-in", device.slot)
        self._file.add_link("PIPES", f"{device.id}-joint", outlet, feeds, flow_l_s, _LOSSLESS_PIPE)
        fields = f"{_REDUCER_BORE_MM} PRV {setting_pa / PA_PER_M_WATER:.6f} 0"
        self._file.add_link("VALVES", device.id, inlet, outlet, flow_l_s, fields)
        return inlet

    def _add_loss(self, name: str, start: str, end: str, slot: int, loss_m: float) -> None:
        """EPANET often fails to solve a fixed loss (PBV) next to a pump, so it is a throttle (TCV) if water flows."""
        flow_l_s = self._flow_l_s[slot]  # negative where it goes round a ring against the tree
        if flow_l_s:
            area_m2 = math.pi * (_THROTTLE_BORE_MM / MM_PER_M) ** 2 / 4
            velocity_head_m = (flow_l_s / LITRES_PER_M3 / area_m2) ** 2 / (2 * _EPANET_GRAVITY_M_S2)
            fields = f"{_THROTTLE_BORE_MM} TCV {loss_m / velocity_head_m:.6f} 0"
        else:
            fields = f"{_THROTTLE_BORE_MM} PBV {loss_m:.6f} 0"
        self._file.add_link("VALVES", name, start, end, flow_l_s, fields)

    def _add_pump(self, name: str, start: str, end: str, pump: PlacedDevice, head_m: float) -> None:
        flow_l_s = self._flow_l_s[pump.slot]
        self._file.add_link("PUMPS", name, start, end, flow_l_s, f"HEAD {name}-curve")
        self._file.add_curve(f"{name}-curve", _pump_curve(pump, flow_l_s, head_m))

    def _add_pipes(self, inlets: dict[int, str]) -> None:
        ordered = self._ordered
        length_m, bore_m, hazen_williams_c = _equivalent_pipes(self._solution)
        for slot, parent in enumerate(ordered.tree.parent.tolist()):
            true_slot = int(ordered.twin[slot])
            only_holds_taps = true_slot != slot and not ordered.closes_loop[slot]  # those of a node on a ring
            if parent < 0 or only_holds_taps or ordered.twin[parent] != parent:  # the last is a supply among several
                continue
            start, end = self._outlet(parent), inlets[slot]
            flow_l_s = self._flow_l_s[slot]
            if math.copysign(1, flow_l_s) < 0:  # in a ring, water may flow towards the parent
                start, end = end, start
            if ordered.is_pipe[slot]:
                name = ordered.pipe_id(slot)
                length = max(length_m[slot], _LEAST_LENGTH_M)
                fields = f"{length:.6f} {bore_m[slot] * MM_PER_M:.4f} {hazen_williams_c[slot]:.5f}"
            else:
                name, fields = f"J{slot + 1}", _LOSSLESS_PIPE
            if not self._has_tank(slot):  # a tank shuts at its outlet
                fields += self._status(slot)
            self._file.add_link("PIPES", name, start, end, abs(flow_l_s), fields)


def _closed_arms(solution: Solution) -> list[Arm]:
    """Return the arms that EPANET is told are closed. It finds for itself which pumps, reducers and check valves shut.

    But it has no fixed loss that holds at no flow, and gives still water between two check valves any pressure. So
    an arm that such a loss keeps shut is among them, and so is one that is shut at the end of a stretch with no flow.
    """
    state = solution.meshes
    if state is None:
        return []
    closed = []
    for mesh in solution.ordered.meshes:
        flowing = {mesh.entry, *(node for arm in mesh.arms if arm not in state.idle for node in (arm.start, arm.end))}
        for arm in mesh.arms:
            has_fixed_loss = any(state.trickle_loss_pa.get(part.number, 0.0) > 0 for part in arm.parts)
            if arm in mesh.normally_shut or (arm in state.shut and (has_fixed_loss or arm.start not in flowing)):
                closed.append(arm)
    return closed


def _equivalent_pipes(solution: Solution) -> tuple[Floats, Floats, Floats]:
    """Return, by slot, the length, bore and C with which Hazen-Williams gives our own loss at the design flow."""
    ordered, state = solution.ordered, solution.state
    is_flowing = state.gradient_pa_m > 0
    bore_m = np.where(ordered.is_pipe, solution.bore_m, 1.0)
    gradient_pa_m = np.where(is_flowing, state.gradient_pa_m, 1.0)
    length_m = np.where(is_flowing, np.abs(state.loss_pa) / gradient_pa_m, ordered.length_m + solution.fittings_m)
    gradient_at_c_of_one = friction.hazen_williams(state.velocity_m_s, bore_m, np.ones(len(ordered)))
    matching_c = (gradient_at_c_of_one / gradient_pa_m) ** (1 / _HAZEN_WILLIAMS_EXPONENT)
    material_c = ordered.by_slot(group.material.hazen_williams_c for group in ordered.groups)
    return length_m, bore_m, np.where(is_flowing, matching_c, material_c)


def _pump_curve(pump: PlacedDevice, flow_l_s: float, head_m: float) -> list[tuple[float, float]]:
    """Return points in L/s and metres that pass through the pump's duty: its own curve, if EPANET can take that."""
    own_loss_pa = pump.stated.loss_pa or 0
    points = [
        (flow_m3_s * LITRES_PER_M3, (head_pa - own_loss_pa) / PA_PER_M_WATER)
        for flow_m3_s, head_pa in pump.stated.curve or ()
    ]
    starts_before_duty = min((flow for flow, _ in points), default=math.inf) <= flow_l_s
    always_falls = all(head > next_head for (_, head), (_, next_head) in pairwise(points))
    if not (starts_before_duty and always_falls):
        shut_off_head_m = head_m * (1 + _HEAD_SLOPE) if flow_l_s > 0 else head_m
        return [(0.0, shut_off_head_m), (2 * max(flow_l_s, _TRICKLE_L_S), head_m * (1 - _HEAD_SLOPE))]
    if len(points) == _POWER_LAW_POINTS:
        (first_flow, first_head), (second_flow, second_head), _ = points
        points.insert(1, ((first_flow + second_flow) / 2, (first_head + second_head) / 2))
    return points
