"""A building with routed drains, measured from its result's geometry alone, with none of the router's own code."""

import math
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from plombercad.core.routing.as_network import network_of
from plombercad.core.routing.router import route
from plombercad.core.sizing.size import size

METHODS = ("en-12056-2", "dtu-60.11", "ipc", "upc", "npc")


def with_drains(brief, method, **changes):
    return replace(brief, settings=replace(brief.settings, drainage=method), lays_drains=True, **changes)


def key(point):
    return tuple(round(value * 1000 + 0.137) for value in point)


def heading(pipe):
    step = np.subtract(pipe.path[-1], pipe.path[0])
    return step / np.linalg.norm(step)


def is_lying(pipe):
    return abs(heading(pipe)[2]) < 0.3


def turn_deg(pipe, following):
    return math.degrees(math.acos(min(heading(pipe) @ heading(following), 1)))


def distance_m(one, other):
    """Between two straight pipes. It is convex along the first, so a search by thirds finds it."""
    start, end, other_start, other_end = (np.array(point) for pipe in (one, other) for point in (pipe[0], pipe[-1]))
    span = other_end - other_start

    def to_other(shares):
        offsets = start + np.outer(shares, end - start) - other_start
        return np.linalg.norm(offsets - np.outer(np.clip(offsets @ span / (span @ span), 0, 1), span), axis=1)

    low, high = 0.0, 1.0
    for _ in range(3):
        shares = np.linspace(low, high, 41)
        nearest = to_other(shares).argmin()
        low, high = shares[max(nearest - 1, 0)], shares[min(nearest + 1, 40)]
    return to_other(shares).min()


class MeasuredDrains:
    def __init__(self, result, findings=(), layout=None):
        self.result = result
        self.layout = layout
        self.findings = [*findings, *result.findings]
        self.pipes = result.drainage.pipes
        self.wet = [pipe for pipe in self.pipes if pipe.fixture_count]
        self.leaving = {key(pipe.path[0]): pipe for pipe in self.wet}

    @classmethod
    def of(cls, brief):
        layout = route(brief)
        return cls(size(network_of(brief, layout)), layout.findings, layout)

    def codes(self, *severities):
        return Counter(finding.code for finding in self.findings if finding.severity in severities)

    def way_from(self, point):
        way = []
        while pipe := self.leaving.get(key(point)):
            way.append(pipe)
            point = pipe.path[-1]
        return way

    def ways(self):
        drainage = self.result.drainage
        return [self.way_from(drainage.network.nodes[inlet.node]) for inlet in drainage.inlets]

    def not_falling(self, least=0.0099):
        return [pipe for pipe in self.wet if -heading(pipe)[2] < least]

    def sharp_turns(self):
        """Every turn from one wet pipe into the next, but for the bends of a fixture's drop, is of 45° at most."""
        pairs = ((pipe, self.leaving.get(key(pipe.path[-1]))) for pipe in self.wet)
        ends = {key(pipe.path[-1]) for pipe in self.wet}
        ends -= {key(way[0].path[-1]) for way in self.ways() if way and is_lying(way[0])}  # of the arms along walls
        return [
            pipe
            for pipe, following in pairs
            if following and key(pipe.path[0]) in ends and turn_deg(pipe, following) > 47
        ]

    def most_pipes_at_a_node(self):
        return max(Counter(key(end) for pipe in self.pipes for end in (pipe.path[0], pipe.path[-1])).values())

    def touching(self):
        """The pairs of a drain and any other pipe whose walls meet, though the two share no end."""
        every = [*self.pipes, *self.result.schedule.pipes]
        radii = np.array([pipe.size.outer_m / 2 for pipe in every])
        ends = np.array([(pipe.path[0], pipe.path[-1]) for pipe in every])
        low, high = ends.min(axis=1) - radii[:, None], ends.max(axis=1) + radii[:, None]
        at_node = defaultdict(set)
        for number, pipe in enumerate(self.pipes):
            for end in (pipe.path[0], pipe.path[-1]):
                at_node[key(end)].add(number)
        pairs = []
        for number, pipe in enumerate(self.pipes):
            joined = at_node[key(pipe.path[0])] | at_node[key(pipe.path[-1])]
            for other in np.flatnonzero(((low < high[number]) & (high > low[number])).all(axis=1)):
                is_new = other > number and other not in joined
                if is_new and distance_m(pipe.path, every[other].path) < radii[number] + radii[other]:
                    pairs.append((pipe, every[other]))
        return pairs
