"""Gather the lines of DXF entities as seen from above. They are for looking at, so curves are cut coarsely."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from ezdxf.entities import DXFEntity, Polyface
from ezdxf.entities.boundary_paths import PolylinePath
from ezdxf.math import OCS, Vec3
from ezdxf.path import from_hatch_boundary_path

from ...core.base.arrays import Floats, point_array, ranges_joined
from ...core.model.plan_drawing import LOOSE, LineForm, PlanLines

_STEP = math.radians(15)
_FEWEST_STEPS = 2
_STEPS_PER_SPLINE_POINT = 4
_MOST_SPLINE_STEPS = 64
_HATCH_CURVE_STEPS = 4
_NEGLIGIBLE_BULGE = 1e-6
_MOST_COORDINATE = 1e12
_MOST_MESH_FACES = 5000
_LEVEL = 0.999999  # the cosine beyond which an entity's plane is taken as level

_Corner = tuple[float, float, float]  # X, Y, and the bulge of the stretch that starts there


class LineCollector:
    """Takes entities one by one, and gives their lines as arrays.

    A plan has thousands of arcs, so each is noted as two corners and a bulge, and all are cut into steps at once.
    """

    def __init__(self) -> None:
        self._corners: list[_Corner] = []
        self._lines: list[tuple[int, LineForm, int, float]] = []  # the count of corners, form, look and width
        self._readers = {
            "LINE": self._line,
            "LWPOLYLINE": self._light_polyline,
            "POLYLINE": self._polyline,
            "ARC": self._arc,
            "CIRCLE": self._circle,
            "ELLIPSE": self._ellipse,
            "SPLINE": self._spline,
            "HATCH": self._hatch,
            "MPOLYGON": self._hatch,
            "SOLID": self._solid,
            "TRACE": self._solid,
            "3DFACE": self._face,
            "MLINE": self._parts,
            "ACAD_PROXY_ENTITY": self._parts,
        }

    def add(self, entity: DXFEntity, look: int) -> None:
        """Add the lines of an entity, if it is of a type that has any."""
        if reader := self._readers.get(entity.dxftype()):
            reader(entity, look)

    def lines(self) -> PlanLines:
        """Give all that was added, less any line with a coordinate that is out of all range."""
        corners = point_array(self._corners)
        corner_count, form, look, width = np.array(self._lines, dtype=float).reshape(-1, 4).T
        first_corner = (np.cumsum(corner_count) - corner_count).astype(np.intp)
        is_unusable = ~(np.abs(corners) < _MOST_COORDINATE).all(axis=1)
        corners[is_unusable] = 0
        corners[first_corner[1:] - 1, 2] = 0  # nothing starts at a line's last corner
        corners[-1:, 2] = 0
        points, steps, is_arc = _arcs_in_steps(corners)
        lines = PlanLines(
            points=points,
            is_curved=np.repeat(is_arc | np.repeat(form == LineForm.CURVE, corner_count.astype(np.intp)), steps),
            point_count=np.add.reduceat(steps, first_corner) if len(steps) else steps,
            form=form.astype(np.intp),
            look=look.astype(np.intp),
            block=np.full(len(form), LOOSE),
            width=np.nan_to_num(width, posinf=0, neginf=0),
        )
        return lines.chosen(~np.logical_or.reduceat(is_unusable, first_corner)) if is_unusable.any() else lines

    def _add(self, corners: Sequence[_Corner], form: LineForm, look: int, width: float = 0.0) -> None:
        if len(corners) > 1:
            self._corners += corners
            self._lines.append((len(corners), form, look, width))

    def _add_in_plane(
        self, entity: Any, corners: Sequence[_Corner], form: LineForm, look: int, width: float = 0.0, level: float = 0.0
    ) -> None:
        """Add corners that are in the entity's own plane, at the height `level` along its normal."""
        if entity.dxf.hasattr("extrusion"):
            corners = _from_plane(entity.ocs(), corners, level)
        self._add(corners, form, look, width)

    def _line(self, line: Any, look: int) -> None:
        start, end = line.dxf.start, line.dxf.end
        self._add(((start.x, start.y, 0.0), (end.x, end.y, 0.0)), LineForm.STRAIGHT, look)

    def _light_polyline(self, polyline: Any, look: int) -> None:
        vertices = np.asarray(polyline.lwpoints.values).reshape(-1, 5).tolist()
        corners = [(x, y, bulge) for x, y, _, _, bulge in vertices]
        if corners:
            if polyline.closed:
                corners.append(corners[0])
            width = polyline.dxf.const_width or min(vertices[0][2:4])
            self._add_in_plane(polyline, corners, _form_of(corners), look, width, polyline.dxf.elevation)

    def _polyline(self, polyline: Any, look: int) -> None:
        if isinstance(polyline, Polyface) and len(polyline) < _MOST_MESH_FACES:
            self._parts(polyline, look)
        if not (polyline.is_2d_polyline or polyline.is_3d_polyline):
            return
        drawn = [each.dxf for each in polyline.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT]
        corners = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in drawn]
        if polyline.is_closed:
            corners += corners[:1]
        if polyline.is_3d_polyline:
            self._add(corners, _form_of(corners), look)
        else:
            width, level = polyline.dxf.default_start_width, Vec3(polyline.dxf.elevation).z
            self._add_in_plane(polyline, corners, _form_of(corners), look, width, level)

    def _arc(self, arc: Any, look: int) -> None:
        dxf = arc.dxf
        sweep = math.radians((dxf.end_angle - dxf.start_angle) % 360 or 360)
        corners = _arc_corners(dxf.center, dxf.radius, math.radians(dxf.start_angle), sweep)
        self._add_in_plane(arc, corners, LineForm.ARC, look, level=dxf.center.z)

    def _circle(self, circle: Any, look: int) -> None:
        dxf = circle.dxf
        first, *others, _ = _arc_corners(dxf.center, dxf.radius, 0.0, math.tau)
        self._add_in_plane(circle, [first, *others, first], LineForm.CIRCLE, look, level=dxf.center.z)

    def _ellipse(self, ellipse: Any, look: int) -> None:
        dxf = ellipse.dxf
        centre, major, minor, start = dxf.center, dxf.major_axis, ellipse.minor_axis, dxf.start_param
        sweep = (dxf.end_param - start) % math.tau
        if sweep < _NEGLIGIBLE_BULGE:
            sweep = math.tau
        steps = max(math.ceil(1.5 * sweep / _STEP), _FEWEST_STEPS)  # its ends turn faster than a circle does
        corners = []
        for step in range(steps + 1):
            cos, sin = math.cos(start + sweep * step / steps), math.sin(start + sweep * step / steps)
            corners.append((centre.x + cos * major.x + sin * minor.x, centre.y + cos * major.y + sin * minor.y, 0.0))
        self._add(corners, LineForm.CURVE, look)

    def _spline(self, spline: Any, look: int) -> None:
        given = max(spline.control_point_count(), spline.fit_point_count())
        steps = min(_STEPS_PER_SPLINE_POINT * given, max(_MOST_SPLINE_STEPS, given))
        points = spline.construction_tool().approximate(steps)
        self._add([(point.x, point.y, 0.0) for point in points], LineForm.CURVE, look)

    def _hatch(self, hatch: Any, look: int) -> None:
        form = LineForm.SOLID if hatch.dxf.solid_fill else LineForm.HATCH
        for boundary in hatch.paths:
            if isinstance(boundary, PolylinePath):
                corners = [(x, y, bulge) for x, y, bulge in boundary.vertices]
            else:
                points = from_hatch_boundary_path(boundary).flattening(math.inf, _HATCH_CURVE_STEPS)
                corners = [(point.x, point.y, 0.0) for point in points]
            self._add_in_plane(hatch, corners + corners[:1], form, look, level=Vec3(hatch.dxf.elevation).z)

    def _solid(self, solid: Any, look: int) -> None:
        self._add([(point.x, point.y, 0.0) for point in solid.wcs_vertices(close=True)], LineForm.SOLID, look)

    def _face(self, face: Any, look: int) -> None:
        points = face.wcs_vertices(close=True)
        for edge in range(len(points) - 1):
            if not face.is_invisible_edge(edge):
                self._add([(point.x, point.y, 0.0) for point in points[edge : edge + 2]], LineForm.STRAIGHT, look)

    def _parts(self, entity: Any, look: int) -> None:
        for part in entity.virtual_entities():
            self.add(part, look)


def _form_of(corners: Sequence[_Corner]) -> LineForm:
    """Many programs write each line and each arc as a polyline."""
    if len(corners) != 2:
        return LineForm.POLYLINE
    return LineForm.ARC if abs(corners[0][2]) > _NEGLIGIBLE_BULGE else LineForm.STRAIGHT


def _arc_corners(centre: Vec3, radius: float, start: float, sweep: float) -> list[_Corner]:
    """Give an arc as two halves, since no bulge can stand for a whole circle."""
    bulge = math.tan(sweep / 8)
    angles = (start, start + sweep / 2, start + sweep)
    return [(centre.x + radius * math.cos(angle), centre.y + radius * math.sin(angle), bulge) for angle in angles]


def _from_plane(plane: OCS, corners: Sequence[_Corner], level: float) -> Sequence[_Corner]:
    """Give corners of an entity's own plane as they are seen from above."""
    if plane.uz.z > _LEVEL:
        return corners
    if plane.uz.z < -_LEVEL:  # what a mirror leaves
        return [(-x, y, -bulge) for x, y, bulge in corners]
    flat = np.array(corners, dtype=float)
    flat[-1, 2] = 0
    points, _, _ = _arcs_in_steps(np.nan_to_num(flat, posinf=0, neginf=0))
    return [(point.x, point.y, 0.0) for point in plane.points_to_wcs(Vec3(x, y, level) for x, y in points.tolist())]


def _arcs_in_steps(corners: Floats) -> tuple[Floats, Any, Any]:
    """Give the points of lines with bulges, how many of them each corner gives, and whether an arc starts there."""
    start, bulge = corners[:, 0] + 1j * corners[:, 1], corners[:, 2]
    is_arc = np.abs(bulge) > _NEGLIGIBLE_BULGE
    sweep = np.where(is_arc, 4 * np.arctan(bulge), 1.0)
    steps = np.where(is_arc, np.ceil(np.abs(sweep) / _STEP - 1e-6), 1).astype(np.intp).clip(1)
    chord = np.roll(start, -1) - start
    corner = np.repeat(np.arange(len(start)), steps)
    turned = sweep[corner] * ranges_joined(np.zeros_like(steps), steps) / steps[corner]
    # The chord from an arc's start to a point on it turns by half as much as the arc does.
    share = np.sin(turned / 2) / np.sin(sweep[corner] / 2) * np.exp(0.5j * (turned - sweep[corner]))
    points = start[corner] + chord[corner] * share
    return np.column_stack([points.real, points.imag]), steps, is_arc
