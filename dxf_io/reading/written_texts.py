"""Gather a plan's texts and leaders, for its sizes to be checked."""

from collections.abc import Iterable

from ezdxf.entities import Line, Text
from ezdxf.math import Vec3

from ...core.as_drawn.text_coordinates import TextCoordinates
from ...core.base.geometry import Point
from ...core.documents.labels.projection import Projection
from ...core.model.drawn_geometry import DrawnLeader, DrawnText
from ...core.model.plan_texts import PlanTexts
from ...core.topology.pipes.stacking import SHEET_GAP_M
from ..entities.texts import text_box
from ..stored.marks import annotated_element, annotated_size, layer_of
from .reader import RecognisedDrawing


def written_texts_of(plan: RecognisedDrawing) -> PlanTexts:
    view = plan.label_view
    coordinates = TextCoordinates(Projection(view, plan.network.storeys), plan.stack)
    found = PlanTexts(coordinates.seen, coordinates.in_network)
    for number, (document, scan, _) in enumerate(plan.parts):
        found.texts += [note._replace(corners=tuple(map(view.project, note.corners))) for note in scan.sketch.texts]
        found.leaders += [
            DrawnLeader(view.project(tip), view.project(tail), of) for tip, tail, of in scan.sketch.leaders
        ]
        found.lines += [[view.project(point) for point in line] for line in scan.backdrop.lines if len(line) == 2]

        def seen(points: Iterable[Vec3], lift: Vec3 = Vec3(0, 0, number * SHEET_GAP_M)) -> tuple[Point, ...]:  # noqa: B008
            return tuple(view.project((point * plan.scan.metres_per_unit + lift).xyz) for point in points)

        for entity in document.dxf.modelspace():
            if entity.dxf.get("layer") == layer_of("labels") and (element := annotated_element(entity)):
                if isinstance(entity, Text) and entity.dxf.height > 0:
                    box = text_box(entity)
                    found.own_texts.append(
                        DrawnText(
                            annotated_size(entity) or box.text,
                            seen(box.corners),
                            box.height * scan.metres_per_unit,
                            element,
                            element,
                        )
                    )
                elif isinstance(entity, Line):
                    tip, tail = seen((entity.dxf.start, entity.dxf.end))
                    found.own_leaders.append(DrawnLeader(tip, tail, element))
    return found
