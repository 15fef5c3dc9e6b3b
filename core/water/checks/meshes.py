"""How the units in parallel, the bypasses and the check valves in loops were taken, and what does not work."""

from collections.abc import Iterator, Sequence

from ...base.findings import Finding, error, info, warning
from ...base.geometry import Point
from ...base.messages import Message
from ...base.units import LITRES_PER_M3, PA_PER_KPA
from ..hydraulics.mesh_state import MeshState
from ..ordered.arms import NO_DEVICE, Arm, Part
from ..ordered.meshes import Mesh, lead_role
from ..result.solution import Solution

_CURVE_END_TOLERANCE = 1e-6  # as a share of the last flow


def check_meshes(solution: Solution) -> Iterator[Finding]:
    """What was assumed of each mesh, the units that stay idle, and the pumps that run off their curves."""
    ordered = solution.ordered
    is_standby = ordered.placement.of_types(stated.state == "standby" for _, stated in ordered.placement.types)
    for device in ordered.placement.chosen(is_standby):
        if not ordered.in_mesh[device.slot]:
            yield warning("standby-alone", device.position, device.id, kind=Message(f"kind.{device.kind}"))
    if solution.meshes is None:
        return
    checker = _MeshChecker(solution, solution.meshes)
    for mesh in ordered.meshes:
        yield from checker.banks(mesh)
        yield from checker.bypasses(mesh)
        yield from checker.check_valves(mesh)
        yield from checker.pumps(mesh)
    profile = solution.method.profile
    if not profile.pressure_decides and any(_has_several_pressures(mesh) for mesh in ordered.meshes):
        yield warning("table-of-one-pressure", method=profile.title)


def _has_several_pressures(mesh: Mesh) -> bool:
    return any(lead_role(bank[0]) in ("origin", "tank", "pump", "reducer") for bank in mesh.banks)


class _MeshChecker:
    def __init__(self, solution: Solution, state: MeshState) -> None:
        self._ordered = solution.ordered
        self._state = state
        self._device_ids = {device.number: device.id for device in self._ordered.devices}

    def _id(self, part: Part) -> str:
        """That of its supply or its device, or of its pipe for a valve among a table's fittings."""
        slot = int(self._ordered.slot_of_link[part.link])
        if part.role == "origin":
            return self._ordered.origin_id(slot)
        return self._ordered.pipe_id(slot) if part.number == NO_DEVICE else self._device_ids[part.number]

    def _where(self, part: Part) -> tuple[Point, str]:
        return part.position, self._id(part)

    def _lead_ids(self, arms: Sequence[Arm]) -> list[str]:
        return [self._id(arm.lead) for arm in arms if arm.lead]

    def _flow_l_s(self, arm: Arm) -> float:
        return abs(float(self._state.flow_m3_s[self._ordered.slot_of_link[arm.links[0]]])) * LITRES_PER_M3

    def _share(self, arm: Arm) -> Message:
        lead = arm.lead
        assert lead is not None
        if lead.role == "origin":
            kpa = (lead.stated.pressure_pa or 0.0) / PA_PER_KPA
            return Message("parallel.supply", id=self._id(lead), flow=self._flow_l_s(arm), kpa=kpa)
        return Message("parallel.share", id=self._id(lead), flow=self._flow_l_s(arm))

    def banks(self, mesh: Mesh) -> Iterator[Finding]:
        """Which units or supplies share the flow, which stand by, and which give nothing though they should."""
        for bank in mesh.banks:
            running = [arm for arm in bank if arm not in mesh.normally_shut]
            if len(running) < 2:
                continue
            first = running[0].lead
            assert first is not None
            is_stated = all(arm.states("duty") for arm in running) or any(arm.states("standby") for arm in bank)
            where, flows = self._where(first), [self._share(arm) for arm in running]
            if is_stated:
                yield info("units-share", *where, flows=flows)
            elif lead_role(bank[0]) == "origin":
                yield warning("supplies-share", *where, flows=flows)
            else:
                yield warning("sharing-assumed", *where, kind=Message(f"kind.{first.kind}"), flows=flows)
        for arm in mesh.unit_arms:
            assert arm.lead is not None
            where, kind = self._where(arm.lead), Message(f"kind.{arm.lead.kind}")
            if arm.states("standby"):
                if replaced := self._lead_ids(mesh.replaced_by(arm)):
                    most_m3_s = float(self._state.most_flow_m3_s[self._ordered.slot_of_link[arm.links[0]]])
                    yield info("standby-sized", *where, kind=kind, ids=replaced, flow=most_m3_s * LITRES_PER_M3)
            elif arm in self._state.idle and arm not in mesh.normally_shut:
                yield warning("supply-idle" if arm.lead.role == "origin" else "unit-idle", *where, kind=kind)

    def bypasses(self, mesh: Mesh) -> Iterator[Finding]:
        """Whether each bypass was taken as closed or as open, and why."""
        for bypass in mesh.bypasses:
            arm, ids = bypass.arm, self._lead_ids(bypass.round_arms)
            slots = self._ordered.slots_of(arm)
            if not self._ordered.is_pipe[slots].any():
                continue
            where = self._ordered.where(int(slots[self._ordered.length_m[slots].argmax()]))
            if bypass.is_closed:
                yield (
                    info("bypass-closed", *where, ids=ids)
                    if bypass.is_stated
                    else warning("bypass-assumed-closed", *where, ids=ids)
                )
            elif bypass.is_stated or arm.is_one_way:
                yield info("bypass-open", *where, ids=ids, flow=self._flow_l_s(arm))
            else:
                yield warning("bypass-assumed-open", *where, ids=ids, flow=self._flow_l_s(arm))

    def check_valves(self, mesh: Mesh) -> Iterator[Finding]:
        """The way that each check valve of a ring main faces, where only the flow tells that, and those that shut."""
        ordered = self._ordered
        bypasses = {bypass.arm for bypass in mesh.bypasses}
        for arm in mesh.arms:
            if arm.lead or arm in bypasses:
                continue
            for valve in arm.parts:
                if valve.kind != "check-valve":
                    continue
                if ordered.network.has_geometry:
                    onward = ordered.network.where(ordered.point(int(ordered.slot_of[arm.end])))
                    tell = info if valve.stated.state else warning
                    yield tell("check-valve-way", *self._where(valve), onward=onward)
                if arm in self._state.shut and arm not in mesh.normally_shut:
                    yield info("check-valve-shut", *self._where(valve))

    def pumps(self, mesh: Mesh) -> Iterator[Finding]:
        """The pumps that must give more than their curves show, in any case in which the taps rely on them."""
        for arm in mesh.unit_arms:
            for pump in arm.with_role("pump"):
                if pump.stated.curve:
                    flow_m3_s = float(self._state.duty_flow_m3_s[self._ordered.slot_of_link[pump.link]])
                    last_m3_s, _ = pump.stated.curve[-1]
                    if flow_m3_s > last_m3_s * (1 + _CURVE_END_TOLERANCE):
                        flow, most = flow_m3_s * LITRES_PER_M3, last_m3_s * LITRES_PER_M3
                        yield error("pump-past-curve", *self._where(pump), flow=flow, most=most)
