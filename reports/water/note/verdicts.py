"""The note's sections on what is wrong: the findings, and the verdict on each size written on a checked drawing."""

from collections.abc import Iterator

from ....core.as_drawn.verify import Verification
from ....core.base.findings import Finding
from ....core.base.messages import say
from ....core.model.network import Network
from ....core.sized.finding_numbers import finding_numbers
from ...note.blocks import Block, Column, Heading, Paragraph, Row, RowStyle, table, text_columns

_VERDICT_STYLES: dict[str, RowStyle] = {"undersized": "error", "oversized": "warning", "unlabelled": "warning"}


def findings(found: list[Finding], network: Network, lang: str) -> Iterator[Block]:
    """Yield a table of the errors and warnings, and then one of the findings that only inform."""
    columns = text_columns("id", "code", "message", "position")
    serious: list[Row] = []
    informative: list[Row] = []
    for number, finding in zip(finding_numbers(found, lang), found, strict=True):
        where = network.where(finding.position) if finding.position else None
        row = Row((number, finding.code, finding.message.text(lang), where), finding.severity)
        if finding.severity == "info":
            informative.append(row)
        else:
            serious.append(row)
    if serious:
        yield table(columns, serious, lang, is_tight=False)
    else:
        yield Paragraph(say("report.no-findings", lang))
    if informative:
        yield Heading(say("report.notes", lang), level=3)
        yield table(columns, informative, lang, is_tight=False)


def as_drawn(checked: Verification | None) -> Iterator[Block]:
    """Yield a table of the written and the needed sizes. Pipes that share a flow and a label share a row."""
    if checked is None:
        return
    lang = checked.result.lang
    columns = [
        *text_columns("id", "system"),
        Column("count", ".0f"),
        *text_columns("written", "read-as"),
        Column("velocity", ".2f"),
        *text_columns("needed", "verdict"),
    ]
    row_of_run: dict[int, Row] = {}
    for pipe in checked.result.schedule.pipes:
        if pipe.run in row_of_run:
            continue
        judged = checked.pipes[pipe.id]
        cells = (
            pipe.id,
            say(f"system.{pipe.system}", lang),
            pipe.fixture_count,
            judged.label,
            pipe.size.label if judged.label else None,
            pipe.velocity_m_s,
            judged.needed.label,
            say(f"verdict.{judged.verdict}", lang),
        )
        row_of_run[pipe.run] = Row(cells, _VERDICT_STYLES.get(judged.verdict, ""))
    yield table(columns, row_of_run.values(), lang)
