"""The errors and the warnings of a water network and of its drains, as BCF issues."""

import re
from collections import Counter

from ...core.base.messages import say
from ...core.sizing.result import Result
from ..file_types.bcf import BcfIssue

_GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")
_LONGEST_TITLE = 90


def bcf_issues(result: Result) -> list[BcfIssue]:
    """Return an issue for each error and warning. It selects its element, where the network was read from IFC."""
    schedule, lang = result.schedule, result.lang
    sources = {
        each.id: each.source for group in (schedule.pipes, schedule.fixtures, schedule.devices) for each in group
    }
    if drainage := result.drainage:
        groups = (drainage.pipes, drainage.inlets, drainage.devices)
        sources |= {each.id: each.source for group in groups for each in group}
    uses: Counter[str] = Counter()
    issues = []
    for finding in (each for each in result.findings if each.severity != "info"):
        text, at, source = finding.message.text(lang), finding.position, sources.get(finding.element or "", "")
        if at is not None and result.network.view == "elevation":
            at = (at[0], -at[2], at[1])
        global_id = source if _GLOBAL_ID.fullmatch(source) else None
        key = f"{result.network.name} {finding.code} {global_id or [round(each, 2) for each in at or ()]}"
        uses[key] += 1
        title = text if len(text) <= _LONGEST_TITLE else text[:_LONGEST_TITLE].rpartition(" ")[0] + "…"
        severity = say(f"severity.{finding.severity}", lang).capitalize()
        issues.append(BcfIssue(f"{key} {uses[key]}", title, text, severity, finding.code, at, global_id))
    return issues
