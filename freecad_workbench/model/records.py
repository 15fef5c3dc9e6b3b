"""The records of a result's water supply and of its drains together, each of which stands for an object."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ...core.drainage.result.records import DrainRecord
    from ...core.sizing.result import Result
    from ...core.water.records.elements import PipeRecord


def drain_records(result: Result | None) -> list[DrainRecord]:
    """Return the drains and the vents that are sized."""
    return result.drainage.pipes if result and result.drainage else []


def pipe_records(result: Result | None) -> list[PipeRecord | DrainRecord]:
    """Return all the pipes that are sized."""
    return [*result.schedule.pipes, *drain_records(result)] if result else []


def sources_by_id(result: Result) -> dict[str, str]:
    """Return the name of the object of each pipe, fixture and device, by its id in the result."""
    water, drains = result.schedule, result.drainage
    sources = {each.id: each.source for records in (water.pipes, water.fixtures, water.devices) for each in records}
    if drains is not None:
        for records in (drains.pipes, drains.inlets, drains.devices):
            sources |= {each.id: each.source for each in records}
        outfalls = zip(drains.outfalls, drains.network.origins, strict=True)
        sources |= {record.id: outfall.source for record, outfall in outfalls}
    return sources
