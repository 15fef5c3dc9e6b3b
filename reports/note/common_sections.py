"""The sections that the note of any discipline has: its findings, and its fittings."""

from collections import Counter
from collections.abc import Iterator

from ...core.base.messages import say
from ...core.documents.bill.fittings import fittings_of
from ...core.documents.bill.items import item_name, material_name
from ...core.sized.sized_network import SizedNetwork
from .blocks import Block, Column, Heading, Paragraph, Row, table, text_columns


def findings(sized: SizedNetwork) -> Iterator[Block]:
    """Yield a table of the errors and warnings, and then one of the findings that only inform."""
    lang = sized.locale
    columns = text_columns("id", "code", "message", "position")
    serious: list[Row] = []
    informative: list[Row] = []
    for number, finding in sized.numbered_findings:
        where = sized.network.where(finding.position) if finding.position else None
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


def fittings(sized: SizedNetwork) -> Iterator[Block]:
    """Yield a table that counts the fittings by kind, material and size, as the bill does."""
    lang = sized.locale
    counts = Counter((item.kind, item.material, item.size) for item, _ in fittings_of(sized))
    rows = [
        Row((item_name(kind, lang), material_name(material, lang), size, count))
        for (kind, material, size), count in sorted(counts.items())
    ]
    if rows:
        yield table([*text_columns("kind", "material", "size"), Column("quantity", ".0f")], rows, lang)
