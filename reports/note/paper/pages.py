"""Lay a note out on pages of paper, which the PDF writer then draws. Lengths are in millimetres."""

from collections.abc import Iterator, Sequence

from .... import __version__
from ....core.base.messages import Locale, say
from ....core.config.paper_sizes import Paper
from ....core.documents.sheets.page import LEFT, RIGHT, Page, Words, width_mm
from ..blocks import Block, CalculationNote, Heading, NoteSection
from .abridging import TextArea, fitted_pages
from .front_pages import ContentsLine, contents_page, cover_page
from .type_sizes import MARGIN_MM, lines_within

MOST_PAGES = 30
_FRONT_PAGES = 2  # the cover and the contents
_FOOTER_HEIGHT_MM = 1.7
_FOOTER_Y_MM = 8
_FOOTER_GAP_MM = 16  # it holds the number of the page, or parts two texts


def paginate(note: CalculationNote, paper: Paper, lang: Locale) -> list[Page]:
    """Return the cover, the contents, the summary and then the sections, on `MOST_PAGES` pages at most."""
    area = TextArea(paper.width - 2 * MARGIN_MM, paper.height - 2 * MARGIN_MM)
    strips_by_page = fitted_pages(_blocks([note.summary]), area, note.summary_pages, lang)
    spilled = strips_by_page.pop() if len(strips_by_page) > 1 else []  # the sections go on under it
    pages_left = MOST_PAGES - _FRONT_PAGES - len(strips_by_page)
    strips_by_page += fitted_pages(_blocks(note.sections), area, pages_left, lang, spilled)
    body, contents = [], []
    for number, strips in enumerate(strips_by_page, _FRONT_PAGES + 1):
        page = Page(paper.width, paper.height)
        top = paper.height - MARGIN_MM
        for strip in strips:
            page.marks += strip.draw(top)
            top -= strip.height + strip.gap
            if strip.heading:
                contents.append(ContentsLine(strip.heading, number))
        body.append(page)
    pages = [cover_page(note, paper, lang), contents_page(contents, paper, lang), *body]
    _add_footers(pages, note, lang)
    return pages


def _blocks(sections: Sequence[NoteSection]) -> Iterator[Block]:
    for section in sections:
        yield Heading(section.title, level=2)
        yield from section.blocks


def _add_footers(pages: Sequence[Page], note: CalculationNote, lang: Locale) -> None:
    """Each page names its note, so that a loose one can be put back."""
    height, y = _FOOTER_HEIGHT_MM, _FOOTER_Y_MM
    right = pages[0].width - MARGIN_MM
    disclaimer = say("report.footer", lang, version=__version__)
    names = [note.titles["number"], note.titles["project"]]
    if note.titles["revision"]:
        names.insert(1, f"{say('cover.revision', lang)} {note.titles['revision']}")
    room = right - MARGIN_MM - width_mm(disclaimer, height) - 2 * _FOOTER_GAP_MM
    (name,) = lines_within(" · ".join(filter(None, names)), height, room, most_lines=1)
    for number, page in enumerate(pages, 1):
        page.marks.append(Words("plan", disclaimer, (MARGIN_MM, y), height, LEFT))
        if name:
            page.marks.append(Words("ink", name, (right - _FOOTER_GAP_MM, y), height, RIGHT))
        page.marks.append(Words("ink", f"{number} / {len(pages)}", (right, y), height, RIGHT))
