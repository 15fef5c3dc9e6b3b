"""The steps from an architect's drawing to the same drawing with its pipes laid.

What is laid is read as `size` would read it from the file, so the two always agree. The drawing is opened and
recognised only once, since laid entities have no part in that.
"""

import math
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...core.base.errors import InputError
from ...core.base.findings import Finding, info, warning
from ...core.base.geometry import Point
from ...core.catalogue.systems import DRAIN_SYSTEMS
from ...core.config.project import ProjectData, parse_project
from ...core.config.settings import Settings
from ...core.routing.brief import Layout
from ...core.routing.router import route
from ...core.sizing.size import size
from ...core.topology.graph.precision import SNAP_M
from ..file.document import open_document
from ..reading.laid_work import LaidWork, PlacedEntity, is_laid_source, laid_in
from ..reading.reader import join_drawing, merged_project, scan_files
from ..reading.recognised_drawing import RecognisedDrawing, ScannedDrawing, first_part_of_each_file
from ..writing.laid_splice import with_laid_entities
from .drain_wishes import drain_entities, drains_that_stay
from .earlier_design import still_in_use, touched, with_their_devices
from .layout_entities import LayoutEntities
from .site import DrawnSite
from .storeys import propose_storeys
from .wishes import add_wanted_heaters, brief_of, inlet_of, places_far_off

# The findings by which a new layout shows that it could not take in the user's edits.
_UNFED = (
    "fixture-unreachable",
    "fixture-unconnected",
    "fixture-half-fed",
    "pipe-unconnected",
    "heater-not-placed",
    "device-unconnected",
)
_MISLAID = ("open-end", "ring-doubtful", "one-connection", "entry-not-placed", "valve-bypassed", "device-not-used")


class _Faults(NamedTuple):
    """What is wrong with a design. Of two, the lesser is the better."""

    is_refused: bool = False
    unfed: int = 0
    mislaid: int = 0


def design_drawing(path: Path, file: ProjectData | None, options: ProjectData, settings: Settings) -> RecognisedDrawing:
    """Open a drawing, lay its pipes, and give it as it then is.

    `file` and `options` hold keys of the project file, and `settings` beat them both.
    """
    document = open_document(path)
    keys, _ = merged_project(document, file, options)
    project = parse_project(keys)
    if project.view != "plan":
        raise InputError("design-in-elevation")
    proposal = propose_storeys(document, project)
    scanned = scan_files(document, file, options | {"drawing": options.get("drawing", {}) | proposal.keys})
    earlier = laid_in(scanned)
    if earlier.entities:
        drawing = _design_again(scanned, earlier, settings)
    else:
        has_pipes = any(part.scan.geometry.lines for part in scanned.parts)
        drawing = _design(scanned, LaidWork([], is_built_on_drawn_pipes=has_pipes), set(), settings)
    drawing.network.findings += proposal.findings
    return drawing


def _design_again(scanned: ScannedDrawing, earlier: LaidWork, settings: Settings) -> RecognisedDrawing:
    """Lay all anew around what is the user's. Where that goes wrong, try keeping the earlier pipes that still serve."""
    edited = touched(earlier, scanned.parts[0].scan.metres_per_unit)
    own_systems = {line.system for part in scanned.parts for line in part.scan.geometry.lines}
    if not edited and not own_systems:
        return _design(scanned, earlier, set(), settings)
    as_it_is = join_drawing(scanned, earlier, finished=False).network
    drains = drains_that_stay(scanned, earlier, edited, has_own_drains=not own_systems.isdisjoint(DRAIN_SYSTEMS))
    of_water = edited - drain_entities(earlier)
    drawing = _design(scanned, earlier, with_their_devices(earlier, of_water, as_it_is) | drains, settings)
    if any(faults := _faults(drawing, settings)):
        in_use = still_in_use(earlier, of_water, as_it_is, list(scanned.project.routing.keep_out))
        completed = _design(scanned, earlier, in_use | drains, settings)
        if _faults(completed, settings) < faults:
            drawing = completed
            drawing.network.findings.append(warning("design-kept"))
    if drains and drains == drain_entities(earlier):
        drawing.network.findings.append(warning("drains-kept"))
    if edited:
        drawing.network.findings.append(info("edits-kept", count=len(edited)))
    return drawing


def _faults(drawing: RecognisedDrawing, settings: Settings) -> _Faults:
    try:
        codes = [each.code for each in size(drawing.network, replace(settings, optimise=False)).findings]
    except InputError:
        return _Faults(is_refused=True)
    return _Faults(False, sum(code in _UNFED for code in codes), sum(code in _MISLAID for code in codes))


def _design(scanned: ScannedDrawing, earlier: LaidWork, staying: set[int], settings: Settings) -> RecognisedDrawing:
    """Lay the pipes in place of the `earlier` ones, but for the entities whose numbers are `staying`."""
    # 1. Read what stays. The earlier origin does, unless another is given.
    stale: list[PlacedEntity] = []
    kept: list[PlacedEntity] = []
    for number, placed in enumerate(earlier.entities):
        stays = scanned.project.origin is None if placed.entity.record.kind == "origin" else number in staying
        (kept if stays else stale).append(placed)
    before = join_drawing(scanned, earlier._replace(entities=kept), finished=False)
    if not any(each.symbol.role == "fixture" for each in before.appliances):
        raise InputError("design-no-fixtures")

    # 2. Lay the pipes.
    site = DrawnSite(before)
    inlet = inlet_of(before, site)
    add_wanted_heaters(before, site, stale, kept)
    far_off = places_far_off(before, site, inlet.at)
    layout = route(brief_of(before, site, inlet.at, settings))
    if not before.network.origins and not _starts_at(layout, inlet.at):
        raise _nothing_laid(layout.findings, before)

    if layout.drains is not None:  # an outfall that the user has moved has its block already
        moved = [each.symbol.anchor for each in before.drain_appliances if is_laid_source(each.symbol.source)]
        layout.drains.devices = [each for each in layout.drains.devices if each.at not in moved]

    # 3. Draw them, and read the drawing with them.
    scale = before.scan.metres_per_unit
    drawer = LayoutEntities(layout, site, scale, is_built_on_drawn_pipes=earlier.is_built_on_drawn_pipes)
    new = drawer.entities(inlet.at, inlet.symbol_at)
    if inlet.symbol_at is None:
        scanned = _without_origin(scanned)
    laid = earlier._replace(entities=kept + new)
    drawing = join_drawing(_with_entities(scanned, stale, new), laid if laid.entities else None)
    drawing.network.findings += far_off + layout.findings
    return drawing


def _starts_at(layout: Layout, origin: Point) -> bool:
    return any(math.dist(end, origin) <= SNAP_M for pipe in layout.pipes for end in (pipe.start, pipe.end))


def _nothing_laid(findings: list[Finding], drawing: RecognisedDrawing) -> InputError:
    for each in findings:
        if each.severity == "error" and each.position:
            return InputError("design-reaches-nothing", at=drawing.network.where(each.position), reason=each.message)
    return InputError("design-no-fixtures")


def _without_origin(scanned: ScannedDrawing) -> ScannedDrawing:
    """The origin is now a block, which the user can move. So its coordinates are not stored as well."""
    keys = deepcopy(scanned.keys)
    del keys["drawing"]["origin"]
    return scanned._replace(
        project=replace(scanned.project, origin=None),
        keys=keys,
        keys_from_drawing=[key for key in scanned.keys_from_drawing if key != "drawing.origin"],
    )


def _with_entities(scanned: ScannedDrawing, stale: list[PlacedEntity], new: list[PlacedEntity]) -> ScannedDrawing:
    """Give the drawing with the bytes that its files have once the stale entities have made way for the new."""
    documents = {}
    for path, number in first_part_of_each_file(scanned.parts).items():
        document, scan, _, _ = scanned.parts[number]
        gone = {entity.source for part, entity in stale if part == number and entity.source is not None}
        added = [entity for part, entity in new if part == number]
        documents[path] = replace(document, raw=with_laid_entities(document, gone, added, scan.metres_per_unit))
    return scanned._replace(parts=[part._replace(document=documents[part.document.path]) for part in scanned.parts])
