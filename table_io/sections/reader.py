"""From a section table to a network."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from ...core.base.errors import InputError
from ...core.base.findings import Finding, warning
from ...core.catalogue.prices import price_findings
from ...core.catalogue.project_catalogue import Catalogue
from ...core.config.precedence import merge_projects
from ...core.config.project import ProjectData, parse_project
from ...core.config.settings import catalogue_of, pressure_pa
from ...core.model.network import Network
from ..grids.cells import HEADER_ROWS, Grid
from ..grids.grid_files import read_grids
from ..grids.table_warnings import TableWarnings
from .assemble import assemble
from .columns import SectionTable, best_meanings, find_tables, missing_columns
from .device_order import put_devices_in_order
from .lengths import LengthReader
from .other_columns import count_columns, unread_findings
from .rows import RowReader, SectionRow, looks_like_section
from .section_cells import Section, SectionReader

# As in `Lengths in feet` or `Dimensions (mm)`, but not `Pipe of 22 mm`.
_UNIT_IN_TITLE = re.compile(
    r"(?:^|\b(?:in|en) |[(\[:] ?)(?:mm|cm|ft|feet|inches|pi|pieds|pouces|(?:milli|centi)m[eè]t(?:re|er)s)\b",
    re.IGNORECASE,
)


def read_table(path: Path, file: ProjectData | None, options: ProjectData) -> Network:
    """Read the network of a section table in CSV or XLSX. `file` and `options` hold keys of the project file."""
    merged, _ = merge_projects({}, file, options)
    project = parse_project(merged)
    grids = read_grids(path, _fitness)
    grid, tables = _first_with_sections(grids)
    warnings = TableWarnings()
    lengths = LengthReader(project.units)
    sections, rows, findings = _read_sections(grid, tables, catalogue_of(project.settings), lengths, warnings)
    if not sections:
        raise InputError("no-sections")
    if lengths.metres_assumed and lengths.has_feet:
        raise InputError("table-unit-unknown")
    _check_units(grid, tables[0], lengths, warnings)
    _check_unread_parts(grids, grid, tables[0], warnings)
    _check_repeats(sections, warnings)
    if project.pipe_rules or project.placed:
        findings.append(warning("drawing-keys-unused"))

    def refuse_cell(row: int, column: str, reason: InputError) -> InputError:
        return rows[row].refusal(column, reason)

    ordered = put_devices_in_order(sections, catalogue_of(project.settings), refuse_cell)
    network = assemble(ordered.sections, refuse_cell)
    network.name = path.name
    network.metres_assumed = lengths.metres_assumed
    network.presentation = project.presentation
    network.findings += [*findings, *ordered.findings, *warnings.findings(), *price_findings(project.settings.prices)]
    # The table is to the project file what a drawing is: the file's pressure beats its own.
    network.settings = replace(project.settings, pressure=None)
    network.origins = [
        origin._replace(pressure_pa=pressure_pa(project.settings) or origin.pressure_pa) for origin in network.origins
    ]
    return network


def _fitness(grid: Grid) -> int:
    return len(best_meanings(grid))


def _first_with_sections(grids: list[Grid]) -> tuple[Grid, list[SectionTable]]:
    has_header = False
    for grid in grids:
        tables = find_tables(grid)
        has_header = has_header or bool(tables)
        if any(table.rows for table in tables):
            return grid, tables
    if has_header:
        raise InputError("no-sections")
    raise InputError("columns-missing", names=missing_columns(max(map(best_meanings, grids), key=len, default=())))


def _read_sections(
    grid: Grid, tables: list[SectionTable], known: Catalogue, lengths: LengthReader, warnings: TableWarnings
) -> tuple[list[Section], dict[int, SectionRow], list[Finding]]:
    """The sections of every table of a sheet, their rows by number, and what there is to say of the columns."""
    reader = SectionReader(grid, known, lengths, warnings)
    sections: list[Section] = []
    rows: dict[int, SectionRow] = {}
    findings: dict[str, Finding] = {}  # by their sentence, so that two tables do not say the same thing twice
    for table in tables:
        counted = count_columns(grid, table, known)
        columns = [each.column for each in counted]
        read = []
        for row in RowReader(grid, table, columns, warnings).rows():
            sections.append(reader.section(row, counted))
            rows[row.number] = row
            read.append(row.number - 1)
        if read:
            findings |= {each.message.text(): each for each in unread_findings(grid, table, columns, read, known)}
    if _look_cumulative(sections, reader.column_counts):
        findings["cumulative"] = warning("counts-cumulative")
    return sections, rows, list(findings.values())


def _look_cumulative(sections: list[Section], counts: dict[int, dict[str, int]]) -> bool:
    """Whether columns of counts could give all that each section serves, as on a sheet worked by hand."""
    onward: dict[tuple[str, str], list[Counter[str]]] = defaultdict(list)
    for section in sections:
        if section.row in counts:
            onward[section.start.casefold(), section.system].append(Counter(counts[section.row]))
    has_evidence = False
    for section in sections:
        if branches := onward.get((section.end.casefold(), section.system)):
            own = Counter(counts.get(section.row, {}))
            served = sum(branches, Counter[str]())
            if not own >= served:
                return False
            # The same fixtures on each floor of a riser prove nothing.
            has_evidence = has_evidence or own != served or len(branches) > 1
    return has_evidence


def _check_units(grid: Grid, table: SectionTable, lengths: LengthReader, warnings: TableWarnings) -> None:
    lengths.check_marks(warnings)
    titles = (cell for cells in grid.rows[: table.top + 1] for cell in cells if cell not in table.headings)
    if lengths.metres_assumed and (lengths.has_small_units or any(map(_UNIT_IN_TITLE.search, titles))):
        warnings.add("metres-assumed", table.columns["length"].letter)


def _check_unread_parts(grids: list[Grid], read: Grid, table: SectionTable, warnings: TableWarnings) -> None:
    """Warn of sections above the header, and on other sheets, with a header of their own or none."""
    for row in range(table.top):
        if looks_like_section(read.rows[row], table.columns) and not read.rows[row][0].startswith("#"):
            warnings.add("rows-above-header", row + 1)
    for grid in grids:
        if grid is read:
            continue
        try:
            has_sections = any(other.rows for other in find_tables(grid))
        except InputError:  # a faulty header is still a header
            has_sections = True
        if has_sections or any(looks_like_section(cells, table.columns) for cells in grid.rows[:HEADER_ROWS]):
            warnings.add("sheets-ignored", grid.name)


def _check_repeats(sections: list[Section], warnings: TableWarnings) -> None:
    seen = set()
    for section in sections:
        ends = (frozenset((section.start.casefold(), section.end.casefold())), section.system)
        if ends in seen:
            warnings.add("rows-repeated", section.row)
        seen.add(ends)
