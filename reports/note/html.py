"""Blocks as one self-contained HTML file. Every text passes through `escape` here."""

from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from urllib.parse import quote

from ... import __version__
from ...core.base.messages import language_of, say
from ..file_types.svg import svg
from .blocks import Block, Link, Mapped, Paragraph, Table, Verdict
from .pipe_map import pipe_map

_DATA = Path(__file__).parent.parent / "data"


def html_page(title: str, blocks: Iterable[Block], lang: str) -> str:
    head = [
        f'<!DOCTYPE html>\n<html lang="{language_of(lang)}">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"{_element('title', title)}\n<style>\n{(_DATA / 'report.css').read_text('utf-8')}</style>\n</head>\n<body>",
    ]
    parts = (part for block in blocks for part in _parts(block))
    footer = _element("footer", say("report.footer", lang, version=__version__))
    return "\n".join([*head, _element("h1", title), *parts, footer, "</body>\n</html>\n"])


def _parts(block: Block) -> Iterator[str]:
    if isinstance(block, Paragraph):
        yield _element(*block)
    elif isinstance(block, Verdict):
        lines = "".join(_element("p", line) for line in block.lines)
        yield f'<div class="verdict{"" if block.is_ok else " failed"}">{lines}</div>'
    elif isinstance(block, Table):
        yield from _table(block)
    elif isinstance(block, Mapped):
        yield from ('<section id="pipes">', *pipe_map(block.result), *_table(block.table), "</section>")
        yield f"<script>\n{(_DATA / 'report.js').read_text('utf-8')}</script>"
    else:
        yield svg(block, 'class="chart" role="img"', 4)


def _element(tag: str, text: str, style: str = "") -> str:
    return f"<{tag}{_attribute('class', style)}>{escape(text)}</{tag}>"


def _table(table: Table) -> Iterator[str]:
    styles = ["number" * is_number for is_number in table.are_numbers]
    head = "".join(_element("th", *each) for each in zip(table.titles, styles, strict=True))
    yield f'<div class="scroll"><table{_attribute("class", table.style)}><thead><tr>{head}</tr></thead><tbody>'
    openings = [f"<td{_attribute('class', style)}>" for style in styles]
    for row in table.rows:
        cells = "".join([f"{td}{_content(cell)}</td>" for td, cell in zip(openings, row.cells, strict=True)])
        yield f"<tr{_attribute('class', row.style)}{_attribute('data-pipe', row.pipe)}>{cells}</tr>"
    yield "</tbody></table></div>"


def _content(cell: object) -> str:
    if isinstance(cell, Link) and cell:
        return f'<a href="./{quote(cell, errors="replace")}">{escape(cell)}</a>'
    return escape(str(cell))


def _attribute(name: str, value: str) -> str:
    return f' {name}="{escape(value)}"' if value else ""
