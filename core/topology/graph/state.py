"""What the steps from sketch to network share."""

from dataclasses import dataclass, field

from ...base.findings import Finding, warning
from ...base.messages import Message
from ...base.union_find import UnionFind
from ...config.project import Tolerances
from ...model.drawn_geometry import Symbol
from ...model.network import Fixture
from .pipe_graph import OpenEnd, PipeGraph
from .proximity import NearPipe, Outlines

INLINE_ROLES = ("meter", "valve", "pump", "fixed-loss", "entry", "reducer", "accessory")


@dataclass
class TopologyState:
    graph: PipeGraph
    symbols: list[Symbol]
    tolerances: Tolerances
    origins: list[tuple[Symbol, int]] = field(default_factory=list)  # each with its node
    devices: list[tuple[Symbol, list[int]]] = field(default_factory=list)  # each with its ports
    fixtures: list[Fixture] = field(default_factory=list)
    risers: list[tuple[int, int]] = field(default_factory=list)  # between flat storeys
    inline_texts: list[Symbol] = field(default_factory=list)  # such as the CW in a break of its line
    findings: list[Finding] = field(default_factory=list)

    def with_role(self, *roles: str) -> list[Symbol]:
        return [symbol for symbol in self.symbols if symbol.role in roles and symbol.form != "ported"]

    def around(self, symbols: list[Symbol]) -> Outlines:
        return Outlines(symbols, self.tolerances.reach_m)

    def touches(self, symbol: Symbol, distance_m: float) -> bool:
        """A point or a text has no outline for a pipe to touch, so being within reach is enough."""
        return symbol.form != "block" or distance_m <= self.tolerances.gap_m

    def note_doubt(self, symbol: Symbol, near: NearPipe) -> None:
        if near.side:
            side = Message(f"side.{near.side}")
            self.findings.append(warning("storey-doubtful", symbol.position, name=symbol.name, side=side))

    def free_ends(self) -> list[OpenEnd]:
        taken = {self.graph.current(port) for _, ports in self.devices for port in ports}
        taken.update(self.draws(), self.riser_ends())
        return [end for end in self.graph.open_ends() if end.node not in taken]

    def draws(self) -> set[int]:
        """The nodes that feed a fixture."""
        return {self.graph.current(node) for f in self.fixtures for node in f.connections.values()}

    def riser_ends(self) -> set[int]:
        return {self.graph.current(node) for riser in self.risers for node in riser}

    def pieces(self) -> UnionFind:
        """All origins count as one piece, so that joining two pieces never makes a loop or merges two supplies."""
        return self.graph.pieces([[node for _, node in self.origins], *(ports for _, ports in self.devices)])

    def ends_in_fixtures(self, ends: list[OpenEnd]) -> dict[int, int]:
        """For each end that touches a fixture, the likeliest one."""
        fixtures = [symbol for symbol in self.with_role("fixture") if symbol.form != "word"]
        touching = (n for n in self.around(fixtures).ends_near(ends) if n.distance_m <= self.tolerances.gap_m)
        return {near.end.node: near.symbol for near in reversed(list(touching))}
