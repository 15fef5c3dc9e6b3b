"""A routed and sized building, measured from its result's geometry alone, with none of the router's own code."""

import cmath
import math
from collections import defaultdict
from functools import cached_property

import numpy as np
import shapely

from plombercad.core.model.building import RoomUse
from plombercad.core.routing.as_network import network_of
from plombercad.core.routing.router import route
from plombercad.core.sizing.size import size

TOUCHING_M = 0.045  # between the axes of two pipes
STEADY_M = 0.15


def key(point):
    return tuple(round(value * 1000 + 0.137) for value in point)


def plan_line(pipe):
    return shapely.LineString([pipe["start"][:2], pipe["end"][:2]])


def is_upright(pipe):
    return math.dist(pipe["start"][:2], pipe["end"][:2]) < 0.001


def direction_of(pipe):
    return complex(*pipe["end"][:2]) - complex(*pipe["start"][:2])


class MeasuredDesign:
    def __init__(self, brief):
        self.brief = brief
        self.layout = route(brief)
        self.result = size(network_of(brief, self.layout)).to_dict()
        self.pipes = self.result["pipes"]
        self.runs = [pipe for pipe in self.pipes if not is_upright(pipe)]
        self.floor = next(iter(brief.storeys[0].floors), None)

    def codes(self, *severities):
        routing = {finding.code for finding in self.layout.findings if finding.severity in severities}
        return routing | {each["code"] for each in self.result["findings"] if each["severity"] in severities}

    def devices(self, kind):
        return [device for device in self.layout.devices if device.kind == kind]

    def is_at(self, kind, point):
        return any(key(device.at) == key(point) for device in self.devices(kind))

    def length_m(self, *systems):
        return sum(pipe["length_m"] for pipe in self.pipes if pipe["system"] in systems)

    @cached_property
    def rooms(self):
        return [(shapely.Polygon(room.outline, room.holes), room) for room in self.floor.rooms]

    def room_at(self, point):
        return next((room for area, room in self.rooms if area.covers(shapely.Point(point[:2]))), None)

    def storey_of(self, point):
        under_floor_m = 0.45 if self.brief.style.level == "floor" else 0.05
        return sum(storey.elevation_m - under_floor_m <= point[2] for storey in self.brief.storeys[1:])

    def askew_pipes(self):
        axes = self.floor.axes if self.floor else [0]
        return [
            pipe
            for pipe in self.runs
            if abs(pipe["start"][2] - pipe["end"][2]) > 0.001
            or all(abs(cmath.phase((direction_of(pipe) / cmath.rect(1, axis)) ** 4)) > 0.02 for axis in axes)
        ]

    def pipes_in(self, area):
        shapes = [shapely.Point(pipe["start"][:2]) if is_upright(pipe) else plan_line(pipe) for pipe in self.pipes]
        return [pipe for pipe, meets in zip(self.pipes, shapely.intersects(area, shapes), strict=True) if meets]

    def forbidden_area(self):
        barred = (RoomUse.LIFT, RoomUse.STAIRS, RoomUse.ELECTRICAL)
        outside = shapely.box(*self.floor.box).buffer(100).difference(shapely.Polygon(self.floor.outlines[0]))
        zones = [shapely.box(*zone) for zone in self.brief.storeys[0].keep_out]
        rooms = [area for area, room in self.rooms if room.use in barred]
        return shapely.union_all([outside, *zones, *rooms, *map(shapely.Polygon, self.floor.columns)])

    def longest_in_a_wall_m(self):
        walls = shapely.union_all([shapely.Polygon(wall.outline, wall.holes) for wall in self.floor.walls])
        inside = shapely.get_parts(shapely.intersection(walls, [plan_line(pipe) for pipe in self.runs]))
        return shapely.length(inside).max(initial=0)

    def touching_pipes(self):
        """The pairs of pipes that come too near. All are level or upright, so plan and height are measured apart."""
        shapes = [shapely.Point(pipe["start"][:2]) if is_upright(pipe) else plan_line(pipe) for pipe in self.pipes]
        pairs = []
        for first, second in shapely.STRtree(shapes).query(shapes, "dwithin", TOUCHING_M).T:
            one, other = self.pipes[first], self.pipes[second]
            (low, high), (other_low, other_high) = (sorted((each["start"][2], each["end"][2])) for each in (one, other))
            apart_m = math.hypot(shapes[first].distance(shapes[second]), max(low - other_high, other_low - high, 0))
            shared = {key(one["start"]), key(one["end"])} & {key(other["start"]), key(other["end"])}
            is_joined = shared and (one["system"] == "cold") == (other["system"] == "cold")
            if first < second and apart_m < TOUCHING_M and not is_joined:
                pairs.append((one, other))
        return pairs

    def junctions_not_stocked(self):
        """The places at which pipes meet in anything but a line, a turn of at most 90° or a square tee."""
        legs = defaultdict(list)
        for pipe in self.pipes:
            step = np.subtract(pipe["end"], pipe["start"])
            legs[key(pipe["start"])].append(step / np.linalg.norm(step))
            legs[key(pipe["end"])].append(-step / np.linalg.norm(step))
        wrong = []
        for at, own in legs.items():
            cosines = sorted(one @ other for number, one in enumerate(own) for other in own[:number])
            is_tee = len(own) == 3 and np.allclose(cosines, [-1, 0, 0], atol=0.04)
            if not is_tee and (len(own) > 2 or max(cosines, default=0) > 0.04):
                wrong.append(at)
        return wrong

    def share_beside(self, system="hot", other="cold"):
        """The share of a system's level pipes that has a pipe of the other beside it, at the steady distance."""
        beside_m = whole_m = 0.0
        for pipe in (each for each in self.runs if each["system"] == system):
            start, along = complex(*pipe["start"][:2]), direction_of(pipe) / abs(direction_of(pipe))
            steps = np.arange(0.025, pipe["length_m"], 0.05)
            is_beside = np.zeros(len(steps), bool)
            for cold in self.runs:
                if cold["system"] == other and abs(cold["start"][2] - pipe["start"][2]) < 0.35:
                    one, two = ((complex(*cold[end][:2]) - start) / along for end in ("start", "end"))
                    if abs(abs(one.imag) - STEADY_M) < 0.015 and abs(one.imag - two.imag) < 0.002:
                        low, high = sorted((one.real, two.real))
                        is_beside |= (steps > low - STEADY_M) & (steps < high + STEADY_M)
            beside_m, whole_m = beside_m + is_beside.sum(), whole_m + len(steps)
        return beside_m / whole_m

    @cached_property
    def paths(self):
        """For each fixture and system, the pipes from its tap back to the origin, a heater or a manifold."""
        feeding = {key(pipe["end"]): pipe for pipe in self.pipes if pipe["system"] != "return"}
        for manifold in self.devices("manifold"):
            for port in manifold.ports[1:]:
                feeding[key(port.point)] = feeding[key(manifold.ports[0].point)]
        paths = []
        for appliance, ports in self.layout.fed:
            for port in (each for each in ports if key(each.point) in feeding):
                path = [feeding[key(port.point)]]
                while before := feeding.get(key(path[-1]["start"])):
                    path.append(before)
                paths.append((appliance, port, path))
        return paths

    def home_of(self, port):
        return self.storey_of(port.point), self.room_at(port.point).dwelling

    def common_pipes_in_dwellings(self):
        """The pipes that lie in a dwelling and serve a fixture of another."""
        served = defaultdict(set)
        for _, port, path in self.paths:
            for pipe in path:
                served[pipe["id"]].add(self.home_of(port))
        return [
            pipe
            for area, room in self.rooms
            if room.dwelling is not None
            for pipe in self.pipes_in(area)
            if served[pipe["id"]] - {(self.storey_of(pipe["start"]), room.dwelling)}
        ]

    def shut_off_by(self, kind):
        """For each device of a kind, the ports that it shuts off."""
        served = {key(device.at): [] for device in self.devices(kind)}
        for _, port, path in self.paths:
            for at in {key(pipe["start"]) for pipe in path} & served.keys():
                served[at].append(port)
        return list(served.values())
