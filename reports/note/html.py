"""Write blocks as one self-contained HTML file. Every text passes through `escape` here."""

from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from urllib.parse import quote

from ... import __version__
from ...core.base.messages import Locale, language_of, say
from ..file_types.svg import svg
from .blocks import Block, CellValue, FileLink, Heading, MappedTable, Paragraph, Table, VerdictBox
from .pipe_map import pipe_map

_DATA = Path(__file__).parent.parent / "data"
_CHART_UNITS_PER_MM = 4


def html_page(title: str, blocks: Iterable[Block], lang: Locale) -> str:
    """Return the text of an HTML file that shows the title and then the blocks. It needs no other file."""
    style_sheet = (_DATA / "report.css").read_text("utf-8")
    lines = [
        f'<!DOCTYPE html>\n<html lang="{language_of(lang)}">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        _element("title", title),
        f"<style>\n{style_sheet}</style>\n</head>\n<body>",
        _element("h1", title),
    ]
    for block in blocks:
        lines.extend(_block_lines(block))
    lines.append(_element("footer", say("report.footer", lang, version=__version__)))
    lines.append("</body>\n</html>\n")
    return "\n".join(lines)


def _block_lines(block: Block) -> Iterator[str]:
    if isinstance(block, Heading):
        yield _element(f"h{block.level}", block.text)
    elif isinstance(block, Paragraph):
        yield _element("p", block.text, "note" if block.is_remark else "")
    elif isinstance(block, VerdictBox):
        css_class = "verdict" if block.is_ok else "verdict failed"
        paragraphs = "".join(_element("p", line) for line in block.lines)
        yield f'<div class="{css_class}">{paragraphs}</div>'
    elif isinstance(block, Table):
        yield from _table_lines(block)
    elif isinstance(block, MappedTable):
        yield '<section id="pipes">'
        critical_ids = {row.pipe_id for row in block.table.rows if row.style == "critical"}
        yield from pipe_map(block.sized, critical_ids)
        yield from _table_lines(block.table)
        yield "</section>"
        script = (_DATA / "report.js").read_text("utf-8")
        yield f"<script>\n{script}</script>"
    else:
        yield svg(block, 'class="chart" role="img"', _CHART_UNITS_PER_MM)


def _table_lines(table: Table) -> Iterator[str]:
    cell_classes = ["number" if is_number else "" for is_number in table.are_numbers]
    head = "".join(
        _element("th", title, css_class) for title, css_class in zip(table.titles, cell_classes, strict=True)
    )
    table_class = _attribute("class", "tight" if table.is_tight else "")
    yield f'<div class="scroll"><table{table_class}><thead><tr>{head}</tr></thead><tbody>'
    openings = [f"<td{_attribute('class', css_class)}>" for css_class in cell_classes]
    for row in table.rows:
        cells = [f"{opening}{_cell_content(cell)}</td>" for opening, cell in zip(openings, row.cells, strict=True)]
        yield f"<tr{_attribute('class', row.style)}{_attribute('data-pipe', row.pipe_id)}>{''.join(cells)}</tr>"
    yield "</tbody></table></div>"


def _cell_content(cell: CellValue) -> str:
    if isinstance(cell, FileLink) and cell:
        return f'<a href="./{quote(cell, errors="replace")}">{escape(cell)}</a>'
    return escape(str(cell))


def _element(tag: str, text: str, css_class: str = "") -> str:
    return f"<{tag}{_attribute('class', css_class)}>{escape(text)}</{tag}>"


def _attribute(name: str, value: str) -> str:
    """An empty value gives no attribute at all."""
    return f' {name}="{escape(value)}"' if value else ""
