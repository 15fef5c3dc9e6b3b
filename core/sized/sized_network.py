"""The one view of a sized network from which labels, sheets and the bill are made."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np

from ..base.findings import Finding
from ..base.messages import Message, locale_of, say
from ..catalogue.materials import PipeSize
from ..config.presentation import Presentation
from ..config.settings import Settings
from ..model.network import Network, Pipe
from .elements import (
    Callout,
    LevelMark,
    MountedDevice,
    PipeLink,
    Run,
    ServicePoint,
    ServingPoints,
    SizedFitting,
    SizedFixture,
    SizedPipe,
    StandingStack,
    UnconnectedDevice,
)
from .finding_numbers import finding_numbers
from .node_contents import NodeContents

_Made = TypeVar("_Made")


class SizedNetwork(ABC):
    """A network with its sizes, and all that its discipline has to say of it on a drawing or in a bill.

    A discipline subclasses it. It must give the abstract members, and may override the others in the first four
    groups below. Labels are made again after every edit in FreeCAD and use few of them, so a subclass should work out
    each list when it is first asked for, with `cached_property`. Texts are in the language of `locale`.
    """

    # The groups of the labels, the fixtures' texts and the callouts. Each is a layer, which the DXF writer must list.
    label_group = "labels"
    fixture_group: str
    callout_group: str
    runs_by_gravity = False  # its pipes slope, and flow toward its service points

    def __init__(self, network: Network, settings: Settings, findings: Sequence[Finding], method_title: str) -> None:
        """`network` is as drawn, with any pipes that got no size. `findings` come with the gravest first."""
        self.network = network
        self.settings = settings
        self.findings = findings
        self.method_title = method_title
        self.locale = locale_of(settings.lang, settings.unit_system)
        self._made: dict[object, Any] = {}

    # What labels need.

    @property
    @abstractmethod
    def pipes(self) -> Sequence[SizedPipe]:
        """The pipes that have a size. Those of one run come in order from upstream."""

    @property
    @abstractmethod
    def fixtures(self) -> Sequence[SizedFixture]:
        """The fixtures that those pipes reach."""

    @property
    def callouts(self) -> Sequence[Callout]:
        """The texts beside devices and other points of interest."""
        return ()

    @abstractmethod
    def fixture_text(self, fixture: SizedFixture) -> str:
        """What is written beside a fixture: its id, and the value that matters most there."""

    @abstractmethod
    def label_field(self, field: str, run: Run) -> str:
        """The text of a label's field that depends on the discipline, such as `flow`; empty if it has no value."""

    def is_size_in_doubt(self, pipe: SizedPipe) -> bool:
        """Whether the pipe's label should have a question mark after its size."""
        return False

    # What annotated drawings and sheets also need.

    @property
    @abstractmethod
    def discipline_name(self) -> str:
        """What the title block says over each sheet's title, such as `Water supply`."""

    @property
    @abstractmethod
    def fixture_legend(self) -> str:
        """How the legend explains a fixture's symbol and the text beside it."""

    @property
    @abstractmethod
    def summary(self) -> Sequence[str]:
        """A few sentences that sum the sizing up. The first gives the totals."""

    @property
    @abstractmethod
    def fittings(self) -> Sequence[SizedFitting]:
        """The fittings on the sized pipes."""

    @property
    @abstractmethod
    def links(self) -> Mapping[str, PipeLink]:
        """Each of `pipes` with its two nodes, by its id and in the same order."""

    @property
    @abstractmethod
    def service_points(self) -> Sequence[ServicePoint]:
        """The root of each tree of pipes. There is none if nothing could be sized."""

    @property
    def devices(self) -> Sequence[MountedDevice]:
        """The devices on the sized pipes."""
        return ()

    @property
    def serving_points(self) -> ServingPoints:
        """What tells a pipe under a ceiling, which serves its own storey, from one that serves the storey above.

        With none, a pipe that runs just under a floor is counted with that floor, as a drain should be.
        """
        return ServingPoints(np.empty(0), np.empty(0))

    @property
    def riser_notes(self) -> Sequence[Message]:
        """What a reader should know in order to read the riser diagram."""
        return ()

    @abstractmethod
    def branch_text(self, fixtures: Sequence[SizedFixture]) -> str:
        """One line that stands for all the fixtures of a branch, where a riser diagram has no room to show each."""

    def connection_text(self, fixture: SizedFixture, node: int) -> str:
        """What is written at one of a fixture's connections, where each is drawn apart."""
        return self.fixture_text(fixture)

    def connections_text(self, connections: Sequence[tuple[SizedFixture, int]]) -> str:
        """As `branch_text`, for a branch that reaches each of these fixtures at the given node alone."""
        return self.branch_text(list({fixture.id: fixture for fixture, _ in connections}.values()))

    def range_text(self, fixtures: Sequence[SizedFixture]) -> str:
        """What is true of all these fixtures, which stand in one place on like storeys. It may be empty."""
        return ""

    @property
    def worst_fixture_id(self) -> str | None:
        """The fixture that decides the design, where one does."""
        return None

    def is_idle(self, pipe: SizedPipe) -> bool:
        """Whether nothing flows in the pipe in normal use, as in a closed bypass. No main line goes through it."""
        return False

    def load_of(self, pipe: SizedPipe) -> Hashable:
        """What the pipe carries. Two units are only alike if their pipes agree in this too."""
        return None

    def closes_circuit(self, pipe: SizedPipe) -> bool:
        """Whether the pipe leads back round a circuit. The riser diagram draws such pipes after all the others."""
        return False

    def starts_circuit(self, device: MountedDevice) -> bool:
        """Whether the riser diagram starts afresh from this device to draw the pipes that close a circuit."""
        return False

    def is_own(self, finding: Finding) -> bool:
        """Whether a finding is about this network, and not about the building's other one."""
        return True

    def worded(self, key: str, /, **values: object) -> Message:
        """A message of the sheets in this discipline's own words, such as `stack` for `riser`."""
        return Message(key, **values)

    # What drawings also need of pipes that run by gravity.

    def shows_flow(self, pipe: SizedPipe) -> bool:
        """Whether the pipe gets an arrow."""
        return False

    @property
    def level_marks(self) -> Sequence[LevelMark]:
        """The levels that are written on drawings, besides those in the texts of the service points."""
        return ()

    @property
    def stacks(self) -> Sequence[StandingStack]:
        """Its stacks. The risers of any other network are found from its geometry."""
        return ()

    @property
    def open_ends(self) -> Collection[int]:
        """The nodes at which pipes end in the open air."""
        return ()

    @cached_property
    def minor_runs(self) -> Mapping[int, int]:
        """The runs that need no label on a sheet, each with the run next to it whose label tells its size too."""
        return {}

    @property
    def level_spans_m(self) -> Sequence[tuple[float, float]]:
        """Ranges of height, each from its lowest, that should not be divided between two storeys' plans."""
        return ()

    @property
    def plan_notes(self) -> Sequence[Message]:
        """What a reader should know in order to read the plans."""
        return ()

    def load_text(self, pipe: SizedPipe) -> str:
        """What a diagram writes after the pipe's label, of what it carries. It may be empty."""
        return ""

    # What the bill also needs.

    @property
    def unconnected_devices(self) -> Sequence[UnconnectedDevice]:
        """The devices that are drawn, but are on no sized pipe."""
        return ()

    def insulation(self, link: PipeLink) -> str:
        """The insulation to buy for a pipe, as the bill names it; empty for a bare pipe."""
        return ""

    @property
    def trap_sizes(self) -> dict[int, PipeSize]:
        """The size of the trap of each fixture that needs one, by the fixture's number in the network."""
        return {}

    def ratings(self, device: MountedDevice) -> list[Message]:
        """What a device is ordered by, such as a pump's duty, and then any other names that a price list may use."""
        return []

    def needs_no_tee(self, node: int) -> bool:
        """Whether the pipes that a section table brings to this node each go to a port of a device there."""
        return False

    # What follows from the above, in the same way for every discipline.

    @property
    def presentation(self) -> Presentation:
        """How the user wants the documents to look."""
        return self.network.presentation

    def say(self, key: str, /, **values: object) -> str:
        """The text of a message of the sheets, as `worded` gives it."""
        return self.worded(key, **values).text(self.locale)

    @property
    def ok(self) -> bool:
        """The verdict: False where a finding is an error."""
        return not any(finding.severity == "error" for finding in self.findings)

    @property
    def headline(self) -> list[str]:
        """The summary, after a line of warning if there are errors. Drawings and sheets show these lines."""
        if self.ok:
            return list(self.summary)
        return [say("summary.errors", self.locale), *self.summary]

    @cached_property
    def numbered_findings(self) -> list[tuple[str, Finding]]:
        """Each finding after its number, such as E1 or W2."""
        return list(zip(finding_numbers(self.findings, self.locale), self.findings, strict=True))

    @property
    def numbered_problems(self) -> list[tuple[str, Finding]]:
        """The errors and warnings alone, each after its number."""
        return [(number, finding) for number, finding in self.numbered_findings if finding.severity != "info"]

    @cached_property
    def runs(self) -> Mapping[int, Run]:
        """The pipes of each run, by the run's number."""
        runs = defaultdict(list)
        for pipe in self.pipes:
            runs[pipe.run].append(pipe)
        return dict(runs)

    @cached_property
    def unsized_pipes(self) -> list[Pipe]:
        """The pipes that are drawn but got no size."""
        if len(self.links) == len(self.network.pipes):
            return []
        sized_ends = {frozenset((link.start, link.end)) for link in self.links.values()}
        return [pipe for pipe in self.network.pipes if frozenset((pipe.start, pipe.end)) not in sized_ends]

    @cached_property
    def node_contents(self) -> NodeContents:
        """What meets at each node."""
        return NodeContents(self.links.values(), self.fixtures, self.devices)

    def once(self, make: Callable[["SizedNetwork"], _Made]) -> _Made:
        """What `make` gives for this network. It is kept, so that several documents can share the work."""
        if make not in self._made:
            self._made[make] = make(self)
        return cast(_Made, self._made[make])

    def node_of(self, fitting: SizedFitting) -> int | None:
        """The node at which a fitting is; None for one that is along a pipe, as the bend of a curved pipe is."""
        if not fitting.pipes:
            return None
        link = self.links[fitting.pipes[0]]
        for node in (link.start, link.end):
            if self.network.nodes[node] == fitting.position:
                return node
        return None
