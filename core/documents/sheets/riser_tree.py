"""The network as a tree of legs, for the riser diagram. A loop is cut, with a letter at both sides of the cut."""

import textwrap
from collections import defaultdict, deque
from dataclasses import dataclass, field
from typing import NamedTuple

from ...base.messages import say
from ...catalogue.kinds import role
from ...model.moved_labels import Tie
from ...sized.node_contents import NodeContents, PipeLink
from ...water.records.elements import FixtureRecord
from ...water.result.result import Result
from ..labels.device_texts import equipment_texts
from ..labels.pins import run_tie
from ..levels import Levels
from .subjects import run_texts
from .symbols import symbol_of


class End(NamedTuple):
    symbol: str
    lines: tuple[str, ...]
    pen: str = "ink"
    fixtures: tuple[FixtureRecord, ...] = ()


@dataclass(eq=False)
class Leg:
    """A run between two forks or devices. One with no text only carries an `end`."""

    system: str
    start_level: int
    level: int
    text: str = ""
    tie: Tie | None = None
    rise_m: float = 0.0
    length_m: float = 0.0
    ends_upright: bool = False
    devices: list[tuple[str, str]] = field(default_factory=list)  # at its end: the symbol and the text of each
    end: End | None = None
    children: list["Leg"] = field(default_factory=list)
    weight: int = 1  # how many legs it leads to
    local_weight: int = 1  # the same, without leaving its level
    climbs: bool = False  # it is a part of a riser

    @property
    def is_upright(self) -> bool:
        return abs(self.rise_m) > 0.5 * self.length_m

    @property
    def direction(self) -> int:
        return 1 if (self.level - self.start_level or self.rise_m) > 0 else -1


class RiserTree:
    def __init__(self, result: Result, levels: Levels, joints: NodeContents, template: str) -> None:
        self._result, self._levels, self._joints = result, levels, joints
        self._runs, self._texts = run_texts(result, template), {name: text for name, text, _ in equipment_texts(result)}
        self._leg_at: dict[int, Leg] = {}  # by node
        self._walked: set[str] = set()
        self._letters = 0
        self.roots: list[Leg] = []
        reached: list[int] = []
        for origin, record in zip(result.network.origins, result.schedule.origins, strict=False):
            text = f"{record.id} {say('drawing.pressure', result.lang, kpa=record.pressure_pa / 1000)}"
            reached += self._grow(self._root(origin.node, [("origin", text)]), is_return=False)
        heated = [
            node for node in reached if any(role(m.device.kind) == "heater" for m in joints.devices.get(node, ()))
        ]
        for node in (*heated, *reached, *joints.pipes):
            if any(link.pipe.id not in self._walked for link in joints.pipes.get(node, ())):
                self._grow([node] if node in self._leg_at else self._root(node, []), is_return=True)
        for root in self.roots:
            _tidy(root)

    def _root(self, node: int, devices: list[tuple[str, str]]) -> list[int]:
        level, links = self._levels.of(self._result.network.nodes[node]), self._joints.pipes.get(node)
        self.roots.append(Leg(links[0].pipe.system if links else "cold", level, level, devices=devices))
        return self._arrive(self.roots[-1], node)

    def _arrive(self, leg: Leg, node: int) -> list[int]:
        """Gives the node, and the other ports of any heater or tank there."""
        nodes, lang, seen = [node], self._result.lang, set()
        for each in nodes:
            self._leg_at[each] = leg
            for name, device, _, ports in (m for m in self._joints.devices.get(each, ()) if m.id not in seen):
                seen.add(name)
                symbol = symbol_of(device.kind)
                leg.devices.append((symbol, self._texts.get(name, name * (symbol in ("heater", "tank", "other")))))
                nodes += [port for port in ports if port not in nodes and port not in self._leg_at]
            for fixture in self._joints.fixtures.get(each, ()):
                pressure = say("drawing.pressure", lang, kpa=fixture.pressure_pa / 1000)
                name = fixture.own_kind or say(f"kind.{fixture.kind}", lang)
                lines = (
                    *textwrap.wrap(name, 13, max_lines=3, placeholder="…", break_long_words=False),
                    f"{fixture.id} {pressure}",
                )
                self._hang(leg, End("fixture", lines, "error" if fixture.is_short else "pressure", (fixture,)))
        return nodes

    def _hang(self, leg: Leg, end: End, system: str = "") -> None:
        leg.children.append(Leg(system or leg.system, leg.level, leg.level, end=end))

    def _grow(self, start: list[int], *, is_return: bool) -> list[int]:
        waiting, reached = deque(start), list(start)
        while waiting:
            node = waiting.popleft()
            for link in self._joints.pipes.get(node, ()):
                if link.pipe.id in self._walked or (link.pipe.system == "return" and not is_return):
                    continue
                self._walked.add(link.pipe.id)
                far = link.start + link.end - node
                leg = self._leg(link, node, far)
                if far in self._leg_at:
                    self._letters += 1
                    self._hang(leg, end := End("link", (_letters(self._letters),)))
                    self._hang(self._leg_at[far], end, link.pipe.system)
                else:
                    waiting += (nodes := self._arrive(leg, far))
                    reached += nodes
        return reached

    def _leg(self, link: PipeLink, near: int, far: int) -> Leg:
        nodes, (text, run), parent = self._result.network.nodes, self._runs[link.pipe.run], self._leg_at[near]
        rise_m = nodes[far][self._levels.axis] - nodes[near][self._levels.axis]
        leg = Leg(
            link.pipe.system, parent.level, self._levels.of(nodes[far]), text, run_tie(run), rise_m, link.pipe.length_m
        )
        leg.ends_upright = leg.is_upright
        parent.children.append(leg)
        return leg


def _letters(number: int) -> str:
    return (_letters((number - 1) // 26) if number > 26 else "") + chr(ord("A") + (number - 1) % 26)


def every_leg(root: Leg) -> list[Leg]:
    """Parents first."""
    legs = [root]
    for leg in legs:
        legs += leg.children
    return legs


def _tidy(root: Leg) -> None:
    """Join the pipes of a run, and find the risers."""
    legs = [root]
    for leg in legs:
        while len(leg.children) == 1 and leg.text and not leg.devices and not leg.end:
            (child,) = leg.children
            turns_back = (leg.level - leg.start_level) * (child.level - leg.level) < 0
            if child.system != leg.system or child.text not in ("", leg.text) or turns_back:
                break
            leg.level, leg.devices, leg.end, leg.children = child.level, child.devices, child.end, child.children
            leg.rise_m, leg.length_m = leg.rise_m + child.rise_m, leg.length_m + child.length_m
            leg.ends_upright = child.ends_upright if child.text else leg.ends_upright
        legs += leg.children
    for leg in reversed(legs):
        if leg.end and leg.level != leg.start_level:
            leg.children, leg.end = [Leg(leg.system, leg.level, leg.level, end=leg.end)], None
        leg.weight = 1 + sum(child.weight for child in leg.children)
        leg.local_weight = 1 + sum(child.local_weight for child in leg.children if child.level == leg.level)
        leads_on = any(child.climbs and child.direction == leg.direction for child in leg.children)
        leg.climbs = leg.level != leg.start_level or (leg.ends_upright and leads_on)


def summarise(root: Leg, lang: str) -> None:
    """Each branch that leaves a riser and stays on its level becomes one end, which counts its fixtures."""
    fed: dict[Leg, dict[str, FixtureRecord] | None] = defaultdict(dict)
    legs = every_leg(root)
    for leg in reversed(legs):
        beyond = [fed[child] for child in leg.children]
        is_plain = not leg.climbs and (not leg.end or leg.end.fixtures) and None not in beyond
        own = {fixture.id: fixture for fixture in (leg.end.fixtures if leg.end else ())}
        fed[leg] = {name: f for each in (own, *beyond) for name, f in (each or {}).items()} if is_plain else None
    on_riser = set[Leg]()
    for leg in legs:
        on_riser.update(
            [leg] * leg.climbs,
            (c for c in leg.children if (leg.climbs or leg in on_riser) and c.is_upright and not c.end),
        )
    for leg in (child for part in legs if part in on_riser for child in part.children if child not in on_riser):
        if (fixtures := list((fed[leg] or {}).values())) and leg.children:
            least = min(fixture.pressure_pa for fixture in fixtures) / 1000
            text = say("sheet.fixtures", lang, count=len(fixtures), kpa=least)
            pen = "error" if any(fixture.is_short for fixture in fixtures) else "pressure"
            leg.children, leg.devices, leg.weight, leg.end = [], [], 1, End("fixture", (text,), pen)
