"""What one note shows: which pipes share a row, and which flats and rooms have tables of their own."""

from collections.abc import Hashable, Iterable, Iterator, Sequence

from ....core.documents.places.parts import Unit
from ....core.documents.places.places import places_of
from ....core.sizing.result import Result
from ....core.water.records.elements import PipeRecord
from ...note.pipe_rows import MOST_ROWS_UNFOLDED, problems_by_element
from .names import ElementNames

PipeRow = Sequence[PipeRecord]  # the consecutive pipes that share a row, from upstream

_MOST_ROWS_IN_UNIT = 160  # a larger one might not fit whole, so its rows take their chance among the mains
_FEWEST_ROWS_IN_LONE_UNIT = 4
_PROBLEM_ORDER = {"error": 0, "warning": 1}
_NO_PROBLEM = 2


class NoteScope:
    """All that the sections of a note share. On a screen, each pipe has a row and no unit is set apart."""

    def __init__(self, result: Result, *, is_on_paper: bool) -> None:
        self.result = result
        self.lang = result.lang
        self.sized = result.sized
        self.is_on_paper = is_on_paper
        self.places = places_of(self.sized)
        self.names = ElementNames(result)
        # A table's row that has no name of its own goes by its nodes.
        self.has_section_names = any(pipe.name and pipe.name != self.names.nodes(pipe) for pipe in self.sized.pipes)
        paths = [origin.critical_path for origin in result.schedule.origins if origin.critical_path]
        self.critical_ids = {step.id for path in paths for step in path.steps}
        self.problems_of = problems_by_element(self.sized)
        self._row_of: dict[str, PipeRow] = {}
        self.unit_sets: list[list[Unit]] = []  # the most important first, and in each the worst placed first
        if is_on_paper:
            if result.network.has_geometry:  # each row of a user's table stays a row
                self._row_of = {pipe.id: row for row in self._shared_rows() for pipe in row}
            if len(self.rows(self.sized.pipes)) > MOST_ROWS_UNFOLDED:
                self.unit_sets = self._sets_apart()
        self.ids_apart = {each for alike in self.unit_sets for unit in alike for each in _ids_in(unit)}

    def rows(self, pipes: Iterable[PipeRecord]) -> list[PipeRow]:
        """Return the rows that hold these pipes, in the order in which the pipes come."""
        rows = (self._row_of.get(pipe.id) or (pipe,) for pipe in pipes)
        return list({row[0].id: row for row in rows}.values())

    def pipes_of(self, unit: Unit) -> list[PipeRecord]:
        """Return the records of a unit's pipes, in the order that matches those of like units."""
        records = self.sized.pipe_records
        return [records[pipe.id] for pipe in unit.pipes]

    def margin_pa(self, unit: Unit) -> float:
        """Return the least pressure that a tap of the unit has to spare."""
        records = (self.sized.fixture_records[fixture.id] for fixture in unit.fixtures)
        return min(record.pressure_pa - record.required_pa for record in records)

    def problems_in(self, units: Iterable[Unit]) -> list[tuple[str, str]]:
        """Return the number and the severity of each error and warning that names an element of these units."""
        if not self.problems_of:
            return []
        return [problem for unit in units for each in _ids_in(unit) for problem in self.problems_of.get(each, ())]

    def _shared_rows(self) -> Iterator[PipeRow]:
        sized, places = self.sized, self.places
        part_of = {
            step.link.pipe.id: places.unit_of_step.get(step) or places.riser_of_step.get(step)
            for step in places.steps
            if step.link
        }

        def working(pipe: PipeRecord) -> Hashable:
            circulating = pipe.circulation and pipe.circulation.flow_m3_s
            figures = (pipe.size, pipe.flow_m3_s, pipe.least_bore_m, pipe.gradient_pa_m, pipe.fixture_count)
            return (pipe.system, pipe.rule, pipe.method_values, figures, circulating, part_of[pipe.id])

        following: dict[str, PipeRecord] = {}
        contents = sized.node_contents
        for pipe in sized.pipes:
            node = sized.links[pipe.id].end
            meeting = contents.pipes_at(node)
            if len(meeting) != 2 or contents.fixtures_at(node):
                continue
            if any(map(self.names.counts_apart, contents.devices_at(node))):
                continue
            for link in meeting:
                onward = sized.pipe_records[link.pipe.id]
                if link.start == node and working(onward) == working(pipe):
                    following[pipe.id] = onward
        carried_on = {pipe.id for pipe in following.values()}
        for pipe in sized.pipes:
            if pipe.id in following and pipe.id not in carried_on:
                row = [pipe]
                while row[-1].id in following:
                    row.append(following[row[-1].id])
                yield row

    def _sets_apart(self) -> list[list[Unit]]:
        sets = []
        for alike in self.places.like_units:
            row_count = len(self.rows(self.pipes_of(alike[0])))
            fewest = 1 if len(alike) > 1 else _FEWEST_ROWS_IN_LONE_UNIT
            if fewest <= row_count <= _MOST_ROWS_IN_UNIT:
                sets.append(sorted(alike, key=lambda unit: (round(self.margin_pa(unit)), not self._is_critical(unit))))
        return sorted(sets, key=self._importance)

    def _is_critical(self, unit: Unit) -> bool:
        return any(pipe.id in self.critical_ids for pipe in unit.pipes)

    def _importance(self, alike: Sequence[Unit]) -> tuple[bool, int, float]:
        """The unit of the worst tap comes first, then those with errors or warnings, and then the worst placed."""
        worst = self.result.schedule.critical_path
        has_worst_tap = worst is not None and any(each.id == worst.fixture.id for each in alike[0].fixtures)
        gravest = min((_PROBLEM_ORDER[severity] for _, severity in self.problems_in(alike)), default=_NO_PROBLEM)
        return (not has_worst_tap, gravest, self.margin_pa(alike[0]))


def _ids_in(unit: Unit) -> list[str]:
    return [
        *(pipe.id for pipe in unit.pipes),
        *(fixture.id for fixture in unit.fixtures),
        *(device.id for device in unit.devices),
    ]
