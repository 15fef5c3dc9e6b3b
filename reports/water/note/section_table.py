"""The section table: whole on a screen, and on paper by mains, risers and units, with plans that number the pipes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ....core.base.messages import say
from ....core.catalogue.systems import SYSTEMS, System
from ....core.documents.places.parts import NamedRiser, Whereabouts
from ....core.documents.sheets.compose import SceneryWithin
from ...note.blocks import Block, Heading, MappedTable, Paragraph, Row, Selection, table, text_columns
from ...note.name_lists import as_ranges, listed, listed_in_ranges
from ...note.pipe_rows import CitedTexts
from ...note.plans import PipePlans
from .like_risers import repeated_risers
from .pipe_cells import PipeCells
from .scope import NoteScope, PipeRow
from .units import unit_selection

_SYSTEMS = list(SYSTEMS)
_MAINS_SHARE = 14
_MOST_ROWS_WITH_NO_PLAN = 2
_MOST_ROWS_WITH_ALL_RISERS = 150  # about four pages
_MOST_RISERS_NAMED = 30
_RANK_OF_RETURNS = 1 / 10  # as that of a pipe to a few flats
_PLANS_SHARE = 3
_MOST_CITED_ON_PAPER = 120
_MOST_STOREYS_NAMED = 12
_CRITICAL_RANK, _PROBLEM_RANK = -2, -1


def section_table(scope: NoteScope, scenery: SceneryWithin | None) -> Iterator[Block]:
    """Yield the table that sizes each pipe, and then the rows of the method's tables that these sizes come from."""
    lang, pipes = scope.lang, scope.sized.pipes
    if not pipes:
        return
    cells = PipeCells(scope)
    remarks = [say("report.sections-note", lang), say("note.fed-by", lang)]
    if scope.is_on_paper:
        if len(scope.rows(pipes)) < len(pipes):
            remarks.append(say("note.shared-rows", lang))
        if scope.unit_sets:
            remarks.append(say("note.shown-apart", lang))
        yield Paragraph(" ".join(remarks), is_remark=True)
        yield from _on_paper(scope, cells, PipePlans(scope.sized, scenery, scope.names.counts_apart))
    else:
        yield Paragraph(" ".join(remarks), is_remark=True)
        yield MappedTable(table(cells.columns, [cells.row((pipe,)) for pipe in pipes], lang), scope.sized)
    yield from _cited_rows(scope)


def _on_paper(scope: NoteScope, cells: PipeCells, plans: PipePlans) -> Iterator[Block]:
    lang = scope.lang
    rows = scope.rows(pipe for pipe in scope.sized.pipes if pipe.id not in scope.ids_apart)
    placed = [(row, scope.places.of_pipe(max(row, key=lambda pipe: pipe.length_m).id)) for row in rows]
    if scope.unit_sets:
        yield Heading(say("note.mains-and-risers", lang), level=3)
    repeats = repeated_risers(scope) if scope.unit_sets and len(placed) > _MOST_ROWS_WITH_ALL_RISERS else {}
    for shown, others in repeats.items():
        names = listed([riser.name for riser in others], lang, _MOST_RISERS_NAMED)
        yield Paragraph(say("note.like-risers", lang, name=shown.name, names=names), is_remark=True)
    untabled = {riser for others in repeats.values() for riser in others}
    tabled = [(row, place) for row, place in placed if place.riser not in untabled]
    whole = table(cells.columns, _grouped_rows(scope, cells, tabled), lang, share=_MAINS_SHARE)
    yield whole._replace(left_out="note.pipes-left-out")
    if scope.result.network.has_geometry:
        yield _storey_plans(scope, plans, placed)
    if scope.unit_sets:
        yield unit_selection(scope, cells, plans)


def _grouped_rows(scope: NoteScope, cells: PipeCells, placed: Sequence[tuple[PipeRow, Whereabouts]]) -> Iterator[Row]:
    """The mains come first, starting with the origin's storey. Then come the risers, and any units not set apart."""
    places = scope.places
    groups: dict[object, list[PipeRow]] = defaultdict(list)
    for row, place in placed:
        groups[place.unit or place.riser or place.level].append(row)
    origin_level = places.levels.of(scope.result.schedule.origins[0].position)
    levels = sorted(range(len(places.levels.each)), key=lambda level: level != origin_level)
    titles: dict[object, str] = {level: _mains_title(scope, level) for level in levels}
    titles.update({riser: riser.name for riser in places.risers})
    titles.update({unit: unit.name for unit in places.units})
    for group, title in titles.items():
        rows = groups.get(group, [])
        if isinstance(group, NamedRiser):  # its pressure zones may be numbered in any order
            rows.sort(key=lambda row: min(row[0].path[0][places.levels.axis], row[-1].path[-1][places.levels.axis]))
        for row in sorted(rows, key=lambda row: _SYSTEMS.index(row[0].system)):
            yield cells.row(row)._replace(group=title, rank=_rank(scope, row))


def _mains_title(scope: NoteScope, level: int) -> str:
    levels = scope.places.levels
    if not scope.places.units:  # with no flat and no room, they are not mains but all that there is
        return levels.title(level) if len(levels.each) > 1 else ""
    if len(levels.each) > 1:
        return say("note.mains-on", scope.lang, storey=levels.in_sentence(level))
    return say("note.mains", scope.lang)


def _rank(scope: NoteScope, row: PipeRow) -> float:
    """A pipe serves no more fixtures than the one before it, so a row that is kept has its feed kept too."""
    if row[0].id in scope.critical_ids:
        return _CRITICAL_RANK
    if any(pipe.id in scope.problems_of for pipe in row):
        return _PROBLEM_RANK
    if row[0].system == System.RETURN:
        return _RANK_OF_RETURNS
    return 1 / (1 + row[0].fixture_count)


def _storey_plans(scope: NoteScope, plans: PipePlans, placed: Sequence[tuple[PipeRow, Whereabouts]]) -> Selection:
    """A riser needs no number on a plan, as its name and its storeys tell where its pipes are."""
    if scope.result.network.view == "elevation":
        parts = [partial(plans.of_storey, [row for row, _ in placed], None)] if placed else []
        no_room = say("note.plans-left-out", scope.lang, names=say("note.mains-and-risers", scope.lang))
        return Selection(parts, _PLANS_SHARE, lambda _: no_room)
    by_level: dict[int, list[PipeRow]] = defaultdict(list)
    for row, place in placed:
        if not place.riser:
            by_level[place.level].append(row)
    # Where only returns and stubs leave the risers, the pipe that feeds each tells where it is.
    levels = [level for level, rows in sorted(by_level.items()) if any(row[0].fixture_count for row in rows)]
    if scope.unit_sets:  # a short branch from a riser to the flats is known by what it leads to
        levels = [level for level in levels if len(by_level[level]) > _MOST_ROWS_WITH_NO_PLAN]

    def left_out(kept: int) -> str:
        names = [scope.places.levels.title(level) for level in levels[kept:]]
        return say("note.plans-left-out", scope.lang, names=listed(names, scope.lang, _MOST_STOREYS_NAMED))

    return Selection([partial(plans.of_storey, by_level[level], level) for level in levels], _PLANS_SHARE, left_out)


def _cited_rows(scope: NoteScope) -> Iterator[Block]:
    lang = scope.lang
    pipes = [pipe for pipe in scope.sized.pipes if pipe.id not in scope.ids_apart]
    for alike in scope.unit_sets:  # in the order in which they are shown, so that a list that is cut keeps those
        pipes += sorted(scope.pipes_of(alike[0]), key=lambda pipe: (len(pipe.id), pipe.id))
    cited = CitedTexts(lang)
    ids_by_text: dict[str, list[str]] = defaultdict(list)
    for pipe in pipes:
        if pipe.table_row:
            ids_by_text[cited.of(pipe.table_row)].append(
                pipe.name if scope.has_section_names and pipe.name else pipe.id
            )
    rows = []
    for text, ids in sorted(ids_by_text.items()):
        names = listed_in_ranges(ids, lang, _MOST_CITED_ON_PAPER) if scope.is_on_paper else ", ".join(as_ranges(ids))
        rows.append(Row((text, names)))
    if rows:
        yield Heading(say("note.cited", lang), level=3)
        if any(len(alike) > 1 for alike in scope.unit_sets):
            yield Paragraph(say("note.cited-apart", lang), is_remark=True)
        yield table(text_columns("row", "pipes"), rows, lang, is_tight=False)
