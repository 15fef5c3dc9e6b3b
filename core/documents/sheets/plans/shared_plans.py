"""One plan for several like storeys. What differs between them is given as a range, or in a table."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ....base.geometry import Point
from ....base.messages import say
from ....catalogue.systems import ALL_SYSTEMS
from ....model.scenery import Scenery
from ...labels.items import FINDINGS
from ...labels.pins import Pins
from ...places.likeness import centimetres
from ...places.parts import NamedRiser
from ..commission import Commission
from ..frame import StripRow
from ..joint_texts import in_one_text, listed
from ..subjects import ShownPoint, ShownRun, Subjects, roomy_scale
from ..views import from_above
from .shared_texts import shared_texts

_MOST_CROWDING = 2  # labels still find room, on leaders, at half the size at which they fit with ease


@dataclass
class LevelPlan:
    """What one plan shows, and the levels for which it stands."""

    levels: list[int]
    subjects: Subjects
    scenery: Scenery
    tables: dict[str, list[StripRow]] = field(default_factory=dict)
    findings: set[str] = field(default_factory=set)  # the numbers of those that share a mark

    def name_fixtures(self, job: Commission, scale: int) -> None:
        """A shared plan has no numbers for its fixtures, so it gives their kinds, if that scale leaves room."""
        if len(self.levels) == 1:
            return
        named = replace(self.subjects, points=[_with_kind(job, point) for point in self.subjects.points])
        if scale <= _MOST_CROWDING * roomy_scale([named], from_above, job.text_mm):
            self.subjects = named


def _with_kind(job: Commission, point: ShownPoint) -> ShownPoint:
    if not point.fixture:
        return point
    kind = point.fixture.own_kind or say(f"kind.{point.fixture.kind}", job.lang)
    return point._replace(text=f"{kind} {point.text}")


def plan_key(job: Commission, level: int) -> str:
    """The key of the plan whose lowest level this is. Drawings store it."""
    return f"plan {job.levels.each[level].floor_m:.2f}"


class PlanSharer:
    """Makes as few plans of the levels as can be true. A level that only a riser passes through gets none."""

    def __init__(self, job: Commission, subjects: Sequence[Subjects], sceneries: Sequence[Scenery]) -> None:
        """`subjects` and `sceneries` are by level."""
        self._job = job
        self._subjects = subjects
        self._sceneries = sceneries
        self._on_risers = {pipe.id for riser in job.places.risers for pipe in riser.pipes}

    def plans(self) -> list[LevelPlan]:
        """From the lowest up."""
        sets = [levels for alike in self._job.places.like_storeys for levels in self._divided(alike)]
        plans = []
        for levels in sorted(sets):
            if len(levels) > 1:
                plans.append(self._shared_plan(levels))
            else:
                plans.append(LevelPlan(levels, self._subjects[levels[0]], self._sceneries[levels[0]]))
        return plans

    def _divided(self, alike: Sequence[int]) -> Iterator[list[int]]:
        """Like storeys still need plans of their own where their walls or their warnings differ."""
        job = self._job
        worked = {level for level in alike if job.worked.has(plan_key(job, level))}
        shown = [level for level in alike if level in worked or self._has_more_than_risers(level)]
        if len(shown) == 1 or "{id}" in job.wanted.template:  # a pipe's number is only true of one storey
            yield from ([level] for level in shown)
            return
        sets = defaultdict(list)
        for level in shown:
            sets[self._look_of(level)].append(level)
        for levels in sets.values():
            sharing: list[int] = []
            for level in levels:
                # The plan of the lowest is the shared one, so the user's work there need not set it apart.
                if level in worked and (sharing or self._has_pin_on_riser(level)):
                    yield [level]
                else:
                    sharing.append(level)
            if sharing:
                yield sharing

    def _has_more_than_risers(self, level: int) -> bool:
        subjects = self._subjects[level]
        if subjects.unsized or any(point.symbol or point.group == FINDINGS for point in subjects.points):
            return True
        return any(piece.pipe.id not in self._on_risers for run in subjects.runs for piece in run.pieces)

    def _has_pin_on_riser(self, level: int) -> bool:
        """A shared plan gives the risers' sizes in a table, and so could not keep such a label where it was put."""
        pins = Pins(self._job.worked.pins_of_view(plan_key(self._job, level)))
        pieces = (piece for run in self._subjects[level].runs for piece in run.pieces)
        return any(pins.claim_on(pipe.system, [path]) for pipe, path in pieces if pipe.id in self._on_risers)

    def _look_of(self, level: int) -> Hashable:
        subjects, scenery = self._subjects[level], self._sceneries[level]
        hatched = [outline for hatch in scenery.hatches for outline in hatch.outlines]
        walls = frozenset(tuple(map(_in_plan, line)) for line in (*scenery.lines, *hatched))
        return (walls, tuple(sorted(map(_point_key, subjects.points))), tuple(sorted(map(_run_key, self._runs(level)))))

    def _runs(self, level: int) -> Iterator[ShownRun]:
        """A level's runs without the pipes of its risers."""
        for run in self._subjects[level].runs:
            pieces = [piece for piece in run.pieces if piece.pipe.id not in self._on_risers]
            if len(pieces) == len(run.pieces):
                yield run
            elif pieces:
                yield run._replace(pieces=pieces, onward=None)

    def _shared_plan(self, levels: list[int]) -> LevelPlan:
        lowest = self._subjects[levels[0]]
        like_runs = zip(*(sorted(self._runs(level), key=_run_key) for level in levels), strict=True)
        runs = [alike[0]._replace(text=in_one_text(run.text for run in alike)) for alike in like_runs]
        for run in lowest.runs:
            if pieces := [piece for piece in run.pieces if piece.pipe.id in self._on_risers]:
                runs.append(ShownRun("", pieces, "through"))
        points_by_level = [sorted(self._subjects[level].points, key=_point_key) for level in levels]
        points = [self._shared_point(alike) for alike in zip(*points_by_level, strict=True)]
        findings = {point.text for on_level in points_by_level for point in on_level if point.group == FINDINGS}
        tables = {"storeys": list(self._storey_rows(levels)), "risers": list(self._riser_rows(levels))}
        return LevelPlan(levels, Subjects(runs, points, lowest.unsized), self._shared_scenery(levels), tables, findings)

    def _shared_point(self, alike: Sequence[ShownPoint]) -> ShownPoint:
        if fixtures := [point.fixture for point in alike if point.fixture]:
            return alike[0]._replace(text=self._job.sized.range_text(fixtures))
        return alike[0]._replace(text=in_one_text(point.text for point in alike))

    def _shared_scenery(self, levels: Sequence[int]) -> Scenery:
        """The walls of the lowest, which all have, and the texts of all."""
        texts = shared_texts(self._job, {level: self._sceneries[level].texts for level in levels})
        return replace(self._sceneries[levels[0]], texts=texts)

    def _storey_rows(self, levels: Sequence[int]) -> Iterator[StripRow]:
        for level in levels:
            fixtures = [point.fixture for point in self._subjects[level].points if point.fixture]
            yield StripRow((self._job.levels.title(level), self._job.sized.branch_text(fixtures) if fixtures else ""))

    def _riser_rows(self, levels: Sequence[int]) -> Iterator[StripRow]:
        """A table for each riser, with a row for each storey. Risers that have the same sizes share one."""
        names_by_table = defaultdict(list)
        for riser in self._job.places.risers:
            sizes = self._sizes_by_level(riser)
            systems = tuple(system for system in ALL_SYSTEMS if (levels[0], system) in sizes)
            rows = tuple(tuple(sizes.get((level, system), "") for system in systems) for level in levels)
            if systems:
                names_by_table[systems, rows].append(riser.name)
        for (systems, rows), names in names_by_table.items():
            yield StripRow((listed(names), *(say(f"short.{system}", self._job.lang) for system in systems)), True)
            if len(set(rows)) == 1:
                yield StripRow((say("sheet.each-storey", self._job.lang), *rows[0]))
                continue
            for level, row in zip(levels, rows, strict=True):
                yield StripRow((self._job.levels.title(level), *row))

    def _sizes_by_level(self, riser: NamedRiser) -> dict[tuple[int, str], str]:
        """By level and system, the size with which each stack comes onto that level."""
        sizes = defaultdict(list)
        for stack in riser.stacks:
            arriving: dict[tuple[int, str], str] = {}
            for pipe in (step.link.pipe for step in stack if step.link):
                for level, _ in self._job.levels.pieces(pipe.path):
                    if self._job.labels[pipe.run]:
                        arriving.setdefault((level, pipe.system), pipe.size.label)
            for key, label in arriving.items():
                sizes[key].append(label)
        return {key: listed(labels) for key, labels in sizes.items()}


def _in_plan(point: Point) -> tuple[int, int]:
    return (centimetres(point[0]), centimetres(point[1]))


def _point_key(point: ShownPoint) -> tuple[bool, str, str, str, tuple[int, int]]:
    """It is the same for points that match on like storeys. Fixtures come last, as their texts choose a place last."""
    return (point.symbol == "fixture", point.group, point.symbol, point.pen, _in_plan(point.at))


def _run_key(run: ShownRun) -> tuple[str, str, tuple[int, int], tuple[int, int], str]:
    first, last = run.pieces[0], run.pieces[-1]
    return (
        first.pipe.system,
        first.pipe.size.label,
        _in_plan(first.path[0]),
        _in_plan(last.path[-1]),
        run.onward or "",
    )
