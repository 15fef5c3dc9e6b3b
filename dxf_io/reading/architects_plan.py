"""Have the architecture of a scanned drawing understood: its views, its building and its fixtures."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.base.arrays import Bools, point_array
from ...core.base.findings import warning
from ...core.base.geometry import Box
from ...core.config.appliance_rules import FixtureCorrection
from ...core.config.project import ProjectFile
from ...core.model.building import Floor
from ...core.model.found_fixtures import FoundFixture
from ...core.model.plan_drawing import PlanDrawing
from ...core.recognition.building.floor import unmatched_wall_layers, with_fixtures_known
from ...core.recognition.corrections import corrected
from ...core.recognition.understood_plan import PlanPipes, UnderstoodPlan, views_of
from ..file.document import DxfDocument
from ..flattening.once import flattened
from ..meanings.line_styles import LineStyle, StyleReader
from .plan_symbols import PlanSymbols
from .repeated_pipes import leave_out_repeated_pipes, origins_of
from .scanning.scan import Scan


@dataclass
class Architecture:
    """The architecture of one part of a drawing, with the user's corrections."""

    understood: UnderstoodPlan
    corrections: Sequence[FixtureCorrection]
    metres_per_unit: float

    @cached_property
    def fixtures(self) -> list[FoundFixture]:
        """Its fixtures and heaters, with those that are only offered and those that the user has refused."""
        return corrected(self.understood.fixtures, self.corrections, self.metres_per_unit).fixtures

    @cached_property
    def floors(self) -> list[Floor]:
        """The walls, doors, rooms and dwellings of each plan."""
        return [with_fixtures_known(floor, self.fixtures) for floor in self.understood.floors]


def read_architecture(document: DxfDocument, scan: Scan, project: ProjectFile) -> Architecture:
    """Understand the part of a drawing that a scan has read, and put the fixtures that this finds into the scan."""
    in_units, blocks_left_out = flattened(document)
    drawing = in_units.scaled(scan.metres_per_unit)
    regions = _regions(scan)
    views = views_of(drawing, regions, [(x, y) for x, y, _ in origins_of(scan, project)])
    leave_out_repeated_pipes(scan, project, views)
    ends = point_array([end for line in scan.geometry.lines for end in (line.points[0], line.points[-1])])
    pipes = PlanPipes(_is_pipe(drawing, document, scan, project), ends[:, :2])
    understood = UnderstoodPlan(drawing, regions, views, pipes, project.wall_layers)

    # An elevation shows no fixture from above, and a model of our own already has its fixtures.
    by_shape = project.view == "plan" and not scan.own.appliances
    symbols = PlanSymbols(scan, project)
    if by_shape:
        symbols.drop_those_of_other_views(understood)
    symbols.take(understood.find_fixtures(symbols.known_things(), by_shape=by_shape))
    scan.findings += [
        warning("walls-unmatched", pattern=each) for each in unmatched_wall_layers(drawing, project.wall_layers)
    ]
    if blocks_left_out and by_shape:
        scan.findings.append(warning("blocks-not-searched", names=blocks_left_out))
    return Architecture(understood, project.corrections, scan.metres_per_unit)


def _regions(scan: Scan) -> list[Box]:
    area, scale = scan.area, scan.metres_per_unit
    regions = area.storey_regions or filter(None, [area.region])
    return [(low[0] * scale, low[1] * scale, high[0] * scale, high[1] * scale) for low, high in regions]


def _is_pipe(drawing: PlanDrawing, document: DxfDocument, scan: Scan, project: ProjectFile) -> Bools:
    """Tell which lines have the style of a pipe. Those of a block that is read as one thing are its outline."""
    styles = StyleReader(document.dxf, scan.vocabulary, project.line_rules, scan.metres_per_unit)
    layers = {line.layer for line in scan.geometry.lines}
    of_looks = [look.layer in layers and styles.pipe_of(LineStyle(*look[:3])) is not None for look in drawing.looks]
    is_whole = np.array([*(block.name in scan.inserts for block in drawing.blocks), False])
    return np.asarray(np.array(of_looks, dtype=bool)[drawing.lines.look] & ~is_whole[drawing.lines.block])
