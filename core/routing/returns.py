"""Add a return to each heater whose taps would otherwise wait too long for hot water."""

import math
from collections import defaultdict
from collections.abc import Iterable

from ..base.errors import InputError
from ..base.findings import info
from ..catalogue.systems import System
from ..config.method_names import DEFAULT_METHOD
from ..sizing.size import size_water
from ..water.methods import method_named
from ..water.records.elements import FixtureRecord, PipeRecord
from .as_network import water_of
from .brief import Brief, Layout
from .existing import DrawnStretch
from .laying.level import can_join
from .laying.supply import Supply, SupplyLayer
from .laying.take_offs import TakeOff, choose_take_offs, hot_pipes_feeding
from .placing.heaters import HotService
from .placing.placement import Placement
from .rules import SAME_POINT_M
from .stops import COMMON, DOWN, UP, Stop

_AT_HEATER = ("check-valve", "pump")  # from the run to the heater
_FROM_HEATER_M = 1.0


def add_returns(brief: Brief, placed: Placement, hot: SupplyLayer, layout: Layout) -> SupplyLayer:
    """Size what is laid so far, and lay the returns that it needs."""
    layer = SupplyLayer(System.RETURN, brief, placed, layout)
    for service, stops in _take_offs_needed(brief, placed, hot, layout).items():
        source = next(stop for stop in service.stops if stop.system == System.RETURN)
        source.devices = _AT_HEATER
        layer.lay(Supply(service.storey, source, [], stops, service.dwelling))
        at = source.point(placed.sites[service.storey].storey.elevation_m)
        layout.findings.append(info("return-added", at, count=sum(map(len, stops.values()))))
    return layer


def _take_offs_needed(
    brief: Brief, placed: Placement, hot: SupplyLayer, layout: Layout
) -> dict[HotService, dict[int, list[Stop]]]:
    """Give the stops at which each heater's return must start, by storey."""
    if any(piece.system == System.RETURN for piece in placed.pieces):
        return {}  # the designer has seen to them
    if not any(stop.system == System.RETURN for service in placed.services for stop in service.stops):
        return {}
    try:
        network = water_of(brief, layout)
        schedule = size_water(network, network.settings).schedule
    except InputError:
        return {}  # sizing the design will tell of it
    finder = _TakeOffPlaces(brief, placed, hot)
    by_service: dict[HotService, dict[int, list[Stop]]] = defaultdict(lambda: defaultdict(list))
    feeding = hot_pipes_feeding(network, schedule.pipes)
    take_offs = choose_take_offs(feeding, schedule.fixtures, finder.places_on, finder.longest_m)
    if finder.limit_branches_of(finder.service_of(take_off) for take_off in take_offs):
        take_offs = choose_take_offs(feeding, schedule.fixtures, finder.places_on, finder.longest_m)
    for take_off in take_offs:
        service, storey, stop = finder.stop_at(take_off)
        by_service[service][storey].append(stop)
    return by_service


class _TakeOffPlaces:
    """Knows which places on the hot runs have room for a return, and whose heater each belongs to."""

    def __init__(self, brief: Brief, placed: Placement, layer: SupplyLayer) -> None:
        self._placed = placed
        self._layer = layer
        self._longest_m = method_named(brief.settings.method or DEFAULT_METHOD).profile.longest_dead_leg_m
        self._service_at: dict[tuple[float, float, float], HotService] = {}
        self._limited_taps: set[tuple[float, ...]] = set()
        self.limit_branches_of(
            service
            for service in placed.services
            if service.dwelling == COMMON
            and any(tap.dwelling != COMMON for taps in service.taps.values() for tap in taps)
        )

    def limit_branches_of(self, services: Iterable[HotService]) -> bool:
        """Hold these heaters' taps to the method's longest branch, and tell whether that is new for any."""
        ends = {_rounded(tap.end) for service in set(services) for taps in service.taps.values() for tap in taps}
        is_new = not ends <= self._limited_taps
        self._limited_taps |= ends
        return is_new and bool(self._longest_m)

    def longest_m(self, tap: FixtureRecord) -> float:
        """The French rule on the length of a branch is for a heater that has a loop, or that dwellings share."""
        is_limited = _rounded(tap.connections[System.HOT].position) in self._limited_taps
        return self._longest_m if self._longest_m and is_limited else math.inf

    def service_of(self, take_off: TakeOff) -> HotService:
        return self._service_at[take_off.at]

    def places_on(self, pipe: PipeRecord) -> list[TakeOff]:
        (start_x, start_y, start_z), (end_x, end_y, end_z) = pipe.path[0], pipe.path[-1]
        storey = self._placed.storey_at(end_z)
        runs = self._layer.runs_on(storey)
        hot = runs.level
        if abs(start_z - hot.height_m) + abs(end_z - hot.height_m) > SAME_POINT_M:
            return []
        graph, end = runs.graph, complex(end_x, end_y)
        upright = UP if runs.heights.is_overhead else DOWN
        passed = [level for level in runs.levels_between(hot.height_m, runs.heights.every_m[-1]) if level is not hot]
        places = []
        for point in dict.fromkeys(graph.point[graph.stations_near(complex(start_x, start_y), end)].tolist()):
            joint, at = hot.joints.get(point), graph.places[point]
            if joint is None or joint.zone is None or len(joint.legs) != 2 or not can_join(joint, at, upright):
                continue
            zones = list(joint.zone.upward())
            service = self._layer.owners.get(zones[-1])
            # Water that circulates must not pass a dwelling's meter.
            if service is None or self._layer.metered.intersection(zones) or graph.terrain.is_in_wall(at):
                continue
            has_return = any(stop.system == System.RETURN for stop in service.stops)
            is_at_heater = storey == service.storey and abs(at - service.at) < _FROM_HEATER_M
            if has_return and not is_at_heater and all(level.is_free(point) for level in passed):
                places.append(TakeOff((at.real, at.imag, hot.height_m), pipe, abs(end - at)))
                self._service_at[places[-1].at] = service
        return sorted(places, key=lambda place: -place.to_end_m)

    def stop_at(self, take_off: TakeOff) -> tuple[HotService, int, Stop]:
        x, y, z = take_off.at
        storey = self._placed.storey_at(z)
        run = take_off.pipe.path
        along = DrawnStretch.between(run[0], run[-1]).direction
        stop = self._placed.sites[storey].add_stop(System.RETURN, complex(x, y), along, z, "balancing-valve")
        return self._service_at[take_off.at], storey, stop


def _rounded(point: tuple[float, float, float]) -> tuple[float, ...]:
    return tuple(round(value, 3) for value in point)
