"""Find the outfall of a table's drains. Its rows may be written along the flow, against it, or some each way."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ...core.base.errors import InputError
from ...core.base.names import words
from ...core.base.union_find import UnionFind
from ...core.catalogue.kinds import role
from ...core.catalogue.words.drain_names import usual_drain_kind
from ...core.catalogue.words.phrase_lists import phrases
from .assemble import CellRefusal
from .section_cells import Section

STEEP = 0.7  # the share of its length by which a pipe at 45° falls

# How an outfall is known: the user has listed or named it, only one node can be it, or it is merely the likeliest.
OutfallBasis = Literal["marked", "plain", "guessed"]


class ListedOutfall(NamedTuple):
    """The node at which some joined sections end."""

    name: str
    basis: OutfallBasis
    invert_m: float | None = None


def outfalls_of(sections: Sequence[Section], refuse_cell: CellRefusal) -> list[ListedOutfall]:
    """Give the outfall of each set of joined sections, none of which is a vent. A loop is refused.

    A mistyped name parts the drains in two, and would take a load off the first. So where foul water has several
    outfalls, or rain water has, each must be marked.
    """
    pieces = [_JoinedSections(own, refuse_cell) for own in _joined(sections, refuse_cell)]
    marked = [piece.marked_outfall() for piece in pieces]
    outfalls = []
    for piece, outfall in zip(pieces, marked, strict=True):
        if outfall is None:
            outfall = piece.likely_outfall()
            if sum(other.is_rain == piece.is_rain for other in pieces) > 1:
                # The smallest such piece is the likeliest slip.
                loose = [
                    each for each, own in zip(pieces, marked, strict=True) if not own and each.is_rain == piece.is_rain
                ]
                raise min(loose, key=lambda each: len(each.sections)).refusal_as_loose()
            if len(pieces) > 1 and piece.is_rain:
                outfall = outfall._replace(basis="guessed")
        outfalls.append(outfall)
    return outfalls


def _joined(sections: Sequence[Section], refuse_cell: CellRefusal) -> list[list[Section]]:
    numbers: dict[str, int] = {}
    joined = UnionFind()
    for section in sections:
        start, end = (numbers.setdefault(name.casefold(), len(numbers)) for name in (section.start, section.end))
        if not joined.join(start, end):
            raise refuse_cell(section.row, "to", InputError("drain-rows-loop", name=section.end))
    pieces = defaultdict(list)
    for section in sections:
        pieces[joined.find(numbers[section.start.casefold()])].append(section)
    return list(pieces.values())


def _roles(section: Section) -> set[str]:
    return {role(item.appliance.kind) for item in section.items}


def _is_upright(section: Section) -> bool:
    height_m = max(abs(section.fall_m), abs(section.rise_m))
    return section.listed.role == "stack" or height_m > STEEP * section.listed.length_m


class _JoinedSections:
    """Sections that are joined to one another. Nodes go by their names in lower case."""

    def __init__(self, sections: list[Section], refuse_cell: CellRefusal) -> None:
        self.sections = sections
        self._refuse_cell = refuse_cell
        self._names = {name.casefold(): name for each in reversed(sections) for name in (each.start, each.end)}
        self._sections_at: dict[str, list[Section]] = defaultdict(list)
        for section in sections:
            for name in (section.start, section.end):
                self._sections_at[name.casefold()].append(section)
        starts, ends = {each.start.casefold() for each in sections}, {each.end.casefold() for each in sections}
        self._only_to = [node for node in self._sections_at if node not in starts]
        self._only_from = [node for node in self._sections_at if node not in ends]
        kinds = {item.appliance.kind for each in sections for item in each.items}
        self.is_rain = {kind for kind in kinds if role(kind) in ("fixture", "inlet")} == {"roof-drain"}

    def marked_outfall(self) -> ListedOutfall | None:
        """Give the outfall that is listed among the fixtures, or else the one end that is named as an outfall."""
        named = [node for node in (*self._only_to, *self._only_from) if self._is_named_outfall(node)]
        listed = [(each, item) for each in self.sections for item in each.items if item.appliance.kind == "outfall"]
        found: dict[str, tuple[Section, float | None]] = {}
        for section, item in listed:
            node = self._end_at_outfall(section, named)
            _, earlier_m = found.get(node, (section, None))
            invert_m = item.appliance.stated.invert_m
            found[node] = (section, earlier_m if invert_m is None else invert_m)
        found = found or {node: (self._sections_at[node][0], None) for node in named}
        if not found:
            return None
        first, *others = found
        if others:
            reason = InputError("two-outfalls", first=self._names[first], second=self._names[others[0]])
            raise self._refuse_cell(found[others[0]][0].row, "fixtures" if listed else "to", reason)
        return ListedOutfall(self._names[first], "marked", found[first][1])

    def _is_named_outfall(self, node: str) -> bool:
        name = self._names[node]
        unnumbered = tuple(word for word in words(name) if not word.isdigit())
        return usual_drain_kind(name) == "outfall" or phrases("drain_cells").get(unnumbered) == "outfall"

    def _end_at_outfall(self, section: Section, named: list[str]) -> str:
        """Of a section that lists the outfall, give the end that no section goes on from."""
        start, end = section.start.casefold(), section.end.casefold()
        for among in (named, [self._by_direction()], [node for node in (end, start) if self._is_tip(node)]):
            if own := [node for node in (end, start) if node in among]:
                return own[0]
        if start in self._only_from and (len(self._only_from) == 1 or end not in self._only_to):
            return start
        if end not in self._only_to:
            raise self._refuse_cell(section.row, "fixtures", InputError("outfall-amid-drains"))
        return end

    def _is_tip(self, node: str) -> bool:
        return len(self._sections_at[node]) == 1

    def _by_direction(self) -> str | None:
        """Give the node that all rows lead to, or come from. In a single line, each end is such a node."""
        if len(self._only_to) == 1:
            return self._only_to[0]
        return self._only_from[0] if len(self._only_from) == 1 else None

    def likely_outfall(self) -> ListedOutfall:
        """Give the one end whose row lists nothing, or else the node that the rows' direction points out."""
        is_one_line = len(self._only_to) == len(self._only_from) == 1

        def is_bare(section: Section) -> bool:
            # A cleanout may cap a stub, but in a single line it is on the way out.
            has_cap = any(item.appliance.kind in ("cleanout", "air-admittance-valve") for item in section.items)
            is_loaded = not _roles(section).isdisjoint(("fixture", "inlet"))
            return not is_loaded and not _is_upright(section) and (is_one_line or not has_cap)

        bare = [node for node, own in self._sections_at.items() if len(own) == 1 and is_bare(own[0])]
        directed = self._by_direction()
        if len(bare) == 1:
            is_plain = is_one_line or directed in (None, bare[0])
            return ListedOutfall(self._names[bare[0]], "plain" if is_plain else "guessed")
        if directed is None or (bare and directed not in bare):
            raise self._refuse_cell(self.sections[0].row, "to", InputError("outfall-untold"))
        is_guess = is_one_line and len(self.sections) > 1
        return ListedOutfall(self._names[directed], "guessed" if is_guess else "plain")

    def refusal_as_loose(self) -> InputError:
        """Refuse the cell at which these sections end, though other drains have an outfall too."""
        name = self.likely_outfall().name
        section = self._sections_at[name.casefold()][0]
        column = "to" if section.end.casefold() == name.casefold() else "from"
        return self._refuse_cell(section.row, column, InputError("drain-leads-nowhere", name=name))
