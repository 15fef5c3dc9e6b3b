"""Each circuit's design, as records and findings."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...base.arrays import Ints
from ...base.data_tables import rule
from ...base.findings import Finding, error, info, warning
from ...base.messages import Message
from ...base.units import PA_PER_M_WATER
from ...catalogue.systems import System
from ...config.settings import drop_k
from ..hydraulics.device_losses import DeviceLosses, kv_loss_pa
from ..hydraulics.fitting_records import fitting_records
from ..hydraulics.pressures import Hydraulics
from ..hydraulics.ring_flows import NotConvergedError
from ..ordered.ordered_network import OrderedNetwork, PipeGroup, PlacedDevice
from ..ordered.stock import BORE_TOLERANCE_M, PipeStock
from ..records.circulation import BranchRecord, CircuitRecord, Circulation
from ..records.elements import DeviceRecord, PipeCirculation, PipeRecord
from .circuit import heat_j_m3_k
from .design import Design
from .return_routes import find_return_routes

MOST_BRANCHES = 2000  # on one heater
_CURVE_POINTS = 24


def circulate(hydraulics: Hydraulics, stock: PipeStock, size: Ints, device_losses: DeviceLosses) -> Circulation:
    ordered, found = hydraulics.ordered, Circulation()
    if not ordered.is_return.any():
        return found
    layouts, found.findings = find_return_routes(ordered)
    for layout in layouts:
        try:
            if len(layout.supply_ends) > MOST_BRANCHES:
                raise NotConvergedError(layout.source)
            _Teller(ordered, Design(layout, hydraulics, stock, size, device_losses)).add_to(found)
        except (NotConvergedError, np.linalg.LinAlgError):
            found.findings.append(error("circuit-not-solved", ordered.point(layout.source), limit=MOST_BRANCHES))
    return found


class _Teller:
    def __init__(self, ordered: OrderedNetwork, design: Design) -> None:
        self._ordered, self._design, circuit, sized = ordered, design, design.circuit, design.sized
        self._by_branch = sized.least * design.scale
        self._flow = np.maximum(circuit.flows(self._by_branch), 0)
        self._loss_pa = sized.loss(self._flow)
        watts, ambient, heat = sized.loss_w.tolist(), design.ambient_c.tolist(), heat_j_m3_k()

        def steadily(place: int, flow: float, inlet_c: float) -> float:
            return float(max(inlet_c - watts[place] / (heat * flow), min(ambient[place], inlet_c)))

        def toward_ambient(place: int, flow: float, inlet_c: float) -> float:
            """A starved branch loses less as it cools."""
            conductance = watts[place] / max(design.hot_c - ambient[place], 1e-6)
            return float(ambient[place] + (inlet_c - ambient[place]) * math.exp(-conductance / (heat * flow)))

        self._inlet_c, self._outlet_c = circuit.temperatures(self._by_branch, design.hot_c, steadily)
        self._unbalanced = design.unbalanced()
        self._unbalanced_c = circuit.temperatures(self._unbalanced, design.hot_c, toward_ambient)[1]
        self._pipes_pa, least_pa = design.branch_losses_pa(sized, design.scale)
        self._head_pa = float((self._pipes_pa + least_pa).max())
        self._worst = int(np.round(self._pipes_pa + least_pa, 3).argmax())

    def add_to(self, found: Circulation) -> None:
        design, ordered, layout = self._design, self._ordered, self._design.layout
        returns, record = self._returns(), self._record()
        found.heater_slot_at |= dict.fromkeys(layout.sinks, layout.source)
        for slot, pipe in returns.items():
            found.fitting_counts[pipe.id] = {
                kind: float(n[slot]) for kind, n in design.fittings.counts.items() if n[slot] > 0.005
            }
        found.circuits.append(record)
        found.hot_pipes |= {slot: self._warmth(place) for place, slot in enumerate(design.slots.tolist()) if place}
        found.returns |= {layout.pipes[layout.returns.pipe[slot]]: pipe for slot, pipe in returns.items()}
        ports = {layout.returns.point(slot) for slot in layout.return_ends.tolist()}
        found.fittings += [
            f for f in fitting_records(layout.returns, design.fittings, returns) if f.position not in ports
        ]
        valves = {branch.valve: branch.valve_pa for branch in record.branches}
        for own in layout.returns.devices:
            device, flow = layout.devices[own.number], float(self._flow[design.circuit.first_return + own.slot])
            stated_pa = kv_loss_pa(flow, own.stated.kv) if own.stated.kv else own.stated.loss_pa or 0.0
            loss_pa = -self._head_pa if own.number == design.pump else valves.get(device.id, stated_pa)
            drawn = ordered.network.devices[device.number]
            found.devices.append(
                DeviceRecord(
                    device.id,
                    drawn.source,
                    own.kind,
                    drawn.name,
                    own.position,
                    flow,
                    loss_pa,
                    None,
                    None,
                    None,
                    curve=own.stated.curve,
                )
            )
        found.findings += self._findings(record, returns)

    def _warmth(self, place: int) -> PipeCirculation:
        figures = (self._flow, self._design.sized.loss_w, self._inlet_c, self._outlet_c)
        return PipeCirculation._make(float(values[place]) for values in figures)

    def _returns(self) -> dict[int, PipeRecord]:
        design, ordered, own = self._design, self._ordered, self._design.layout.returns
        first, size = design.circuit.first_return, design.sized.size
        slots, least_m, limits = np.arange(len(own)), design.least_bore_m(self._by_branch), design.limits_m_s()
        velocity, gradient = design.hydraulics.friction(
            slots, np.where(own.is_pipe, design.stock.bore_m[size], 1), self._flow[first:]
        )
        loss_pa = design.hydraulics.by_flow(slots, size)(self._flow[first:])
        runs, least_mm, records = np.cumsum(own.run_starts), rule("return-pipes", "min_bore_mm"), {}
        for slot in np.flatnonzero(own.is_pipe).tolist():
            number, group = design.layout.pipes[own.pipe[slot]], own.groups[own.group[slot]]
            pipe, is_fast = ordered.network.pipes[number], least_m[slot] * 1000 > least_mm + 1e-6
            records[slot] = PipeRecord(
                id=f"P{ordered.pipe_number[number]}",
                source=pipe.source,
                run=2 * len(ordered.network.nodes)
                + len(ordered)
                + int(design.layout.pipes[own.pipe[runs.searchsorted(runs[slot])]]),
                system=System.RETURN,
                zone=group.spec.zone,
                path=own.path(slot)[::-1],
                length_m=float(own.length_m[slot]),
                size=design.stock.sizes[size[slot]],
                rule="locked" if group.locked else "velocity" if is_fast else "return",
                method_values={"velocity_limit_m_s": float(limits[slot])},
                table_row=Message("row.velocity", limit=float(limits[slot]))
                if is_fast
                else Message("row.return", bore=least_mm),
                name=pipe.listed.name if pipe.listed else "",
                equivalent_length_m=max(float(loss_pa[slot] / gradient[slot] - own.length_m[slot]), 0)
                if gradient[slot]
                else 0.0,
                flow_m3_s=float(self._flow[first + slot]),
                least_bore_m=float(least_m[slot]),
                velocity_m_s=float(velocity[slot]),
                gradient_pa_m=float(gradient[slot]),
                loss_pa=float(loss_pa[slot]),
                circulation=self._warmth(first + slot),
            )
        return records

    def _branches(self) -> Iterator[BranchRecord]:
        design, layout, circuit = self._design, self._design.layout, self._design.circuit
        # The last of a branch's own returns is the nearest to the heater, and so the first in the forest.
        last = circuit.ends[0].copy()
        own = np.flatnonzero(circuit.is_return & (circuit.own >= 0))[::-1]
        last[circuit.own[own]] = own
        for branch, slot in enumerate(layout.supply_ends.tolist()):
            valve = design.valves.get(branch)
            flow, valve_pa = float(self._by_branch[branch]), max(self._head_pa - float(self._pipes_pa[branch]), 0.0)
            yield BranchRecord(
                self._ordered.node_name(slot),
                valve.position if valve else self._ordered.point(slot),
                valve.id if valve else None,
                float(design.least.least[branch]),
                flow,
                float(self._pipes_pa[branch]),
                valve_pa,
                flow * 3600 / math.sqrt(valve_pa / 1e5) if valve_pa > 1 else None,
                float(self._outlet_c[last[branch]]),
                float(self._unbalanced[branch]),
                float(self._unbalanced_c[last[branch]]),
            )

    def _record(self) -> CircuitRecord:
        design, ordered, layout, circuit = self._design, self._ordered, self._design.layout, self._design.circuit
        whole = float(design.sized.least.sum())
        out = [
            ordered.pipe_id(s)
            for s in design.slots[circuit.tree.path_to(circuit.ends[0][self._worst])][1:]
            if ordered.is_pipe[s]
        ]
        way_back = layout.returns.pipe[layout.returns.tree.path_to(layout.return_ends[self._worst])][:0:-1]
        reach = max(2.0, 1.25 * design.scale, design.curve[-1][0] / max(whole, 1e-12) if design.curve else 0)
        scales = np.linspace(0, min(reach, 4 * max(design.scale, 1)), _CURVE_POINTS + 1).tolist()
        roots = circuit.first_return + layout.returns.roots
        heaters = (heater.id for heater in ordered.with_role("heater") if heater.slot == layout.source)
        return CircuitRecord(
            heater=next(heaters, f"O{np.searchsorted(ordered.roots, layout.source) + 1}"),
            position=ordered.point(layout.source),
            rules=design.rules,
            hot_c=design.hot_c,
            heat_loss_w=float(design.sized.loss_w.sum()),
            least_flow_m3_s=float(design.least.least.sum()),
            least_head_pa=design.head_pa(design.least, 1.0),
            flow_m3_s=whole * design.scale,
            head_pa=self._head_pa,
            return_c=float(np.average(self._outlet_c[roots], weights=self._flow[roots] + 1e-15)),
            worst_pipes=(*out, *(f"P{ordered.pipe_number[layout.pipes[pipe]]}" for pipe in way_back)),
            system_curve=tuple((scale * whole, design.head_pa(design.sized, scale)) for scale in scales),
            pump=None if design.pump is None else layout.devices[design.pump].id,
            pump_curve=design.curve,
            verdict=design.verdict,
            branches=tuple(self._branches()),
            materials=frozenset(group.material.name for group in self._groups()),
        )

    def _findings(self, record: CircuitRecord, returns: dict[int, PipeRecord]) -> Iterator[Finding]:
        design, ordered = self._design, self._ordered
        where = (record.position, record.heater)
        duty: dict[str, Any] = {"flow": record.least_flow_m3_s * 1000, "head": record.least_head_pa / PA_PER_M_WATER}
        match record.verdict:
            case "weak":
                yield error("circulator-weak", *where, **duty)
            case "off-curve":
                yield warning("circulator-off-curve", *where, **duty)
            case "oversized":
                yield warning("circulator-oversized", *where, **duty, runs=record.flow_m3_s * 1000)
            case "no-pump":
                yield info("circulator-duty", *where, **duty)
        on_way = set(design.slots[1:].tolist())
        for device in (
            *(d for d in ordered.with_role("reducer", "pump", "tank") if d.slot in on_way),
            *self._misplaced(),
        ):
            yield error("device-in-circuit", device.position, device.id, kind=Message(f"kind.{device.kind}"))
        specs = [group.spec for group in self._groups()]
        if not ordered.settings.insulation and any(
            spec.insulation is None and spec.heat_loss_w_m is None for spec in specs
        ):
            yield warning("insulation-assumed", *where, grade=int(rule("heat-loss", "usual_class")))
        yield from [warning("ring-in-circuit", *where)] * design.passes_ring
        fast = [pipe for pipe in returns.values() if pipe.size.bore_m < pipe.least_bore_m - BORE_TOLERANCE_M]
        for pipe in {pipe.run: pipe for pipe in fast}.values():
            yield warning(
                "return-too-small", pipe.path[0], pipe.id, label=pipe.size.label, bore=pipe.least_bore_m * 1000
            )
        if design.rules == "dtu" and record.head_pa / PA_PER_M_WATER > (most := design.rule("worst_circuit_m")):
            yield warning("circuit-head-high", *where, head=record.head_pa / PA_PER_M_WATER, most=most)
        coldest = min(branch.unbalanced_c for branch in record.branches)
        bare = [branch for branch in record.branches if branch.valve is None and branch.kv]
        if bare and coldest < record.hot_c - drop_k(ordered.settings) - 0.5:
            yield warning("balancing-needed", bare[0].position, record.heater, count=len(bare), coldest=coldest)

    def _groups(self) -> list[PipeGroup]:
        numbers = set(self._ordered.group[self._design.slots[1:]].tolist()) - {-1}
        return [*(self._ordered.groups[number] for number in numbers), *self._design.layout.returns.groups]

    def _misplaced(self) -> Iterator[PlacedDevice]:
        """A pump that is not the one on the common return, or a reducer on a return."""
        design = self._design
        others = (d for d in design.layout.returns.with_role("pump", "reducer") if d.number != design.pump)
        return (design.layout.devices[device.number] for device in others)
