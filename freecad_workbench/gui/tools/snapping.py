"""From the cursor to a point: our ports and pipes first, then Draft's snaps, then the level."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui
import numpy as np
import WorkingPlane

from ...base.freecad_values import Document, Vector
from ...model.model import Model
from ...objects.appliance import ports_of
from ...objects.base import Proxy, is_a
from ...objects.pipe import path_of

AXES = {"x": FreeCAD.Vector(1, 0, 0), "y": FreeCAD.Vector(0, 1, 0), "z": FreeCAD.Vector(0, 0, 1)}
_REACH_PX = 9
_SAME_MM = 2.0

Pixel = tuple[int, int]  # from the view's lower left corner


class Snap(NamedTuple):
    point: Vector
    is_on_network: bool = False


class Targets:
    """The ports, pipe ends and pipes that a system may join; `any` takes all, and None takes nothing."""

    def __init__(self, document: Document, system: str | None) -> None:
        model = Model(document)

        def suits(other: str) -> bool:
            return system is not None and ("any" in (system, other) or (system == "cold") == (other == "cold"))

        paths = [path_of(pipe) for pipe in model.pipes if pipe.Visibility and suits(pipe.System)]
        ports = [p for obj in model.appliances if obj.Visibility for other, p in ports_of(obj) if suits(other)]
        self.points = _array([*ports, *(path[end] for path in paths for end in (0, -1))])
        self.starts, self.ends = (_array([ends[k] for path in paths for ends in pairwise(path)]) for k in (0, 1))

    def holds(self, point: Vector) -> bool:
        at, spans = _array([point]), self.ends - self.starts
        feet = self.starts + spans * _shares(at - self.starts, spans)[:, None]
        return bool((np.linalg.norm(np.vstack((self.points, feet)) - at, axis=1) < _SAME_MM).any())


class Snapper:
    def __init__(self, document: Document, view: Any) -> None:
        self._document, self._view = document, view

    def snap(self, pixel: Pixel, targets: Targets, level: float, last: Vector | None, lock: str | None) -> Snap:
        """`lock` is an axis through `last`, or `nearest` for the one that the cursor is closest to."""
        eye, ray = self.ray(pixel)
        reach = (self._view.getPoint(pixel[0] + _REACH_PX, pixel[1]) - eye).Length
        base = FreeCAD.Vector(0, 0, level) if last is None else last
        axis = None if last is None or lock is None else _axis(lock, last, eye, ray)
        found = _on_network(targets, eye, ray, reach, base, last, axis)
        if found is None:
            found, is_snapped = self._by_draft(pixel, eye, ray, base, last)
            if axis is not None and not is_snapped:
                found = _nearest_on_line(base, axis, eye, ray)
        else:
            self.off()
        if axis is not None:
            found = base + axis * (found - base).dot(axis)
        return Snap(found, targets.holds(found))

    def ray(self, pixel: Pixel) -> tuple[Vector, Vector]:
        eye = self._view.getPoint(*pixel)
        if self._view.getCameraType() == "Perspective":
            return eye, (eye - FreeCAD.Vector(*self._view.getCameraNode().position.getValue().getValue())).normalize()
        return eye, self._view.getViewDirection()

    def _by_draft(self, pixel: Pixel, eye: Vector, ray: Vector, base: Vector, last: Vector) -> tuple[Vector, bool]:
        snapper = FreeCADGui.Snapper
        with _working_plane_through(base, self._view.getCameraOrientation()) as normal:
            on_plane = eye + ray * ((base - eye).dot(normal) / ray.dot(normal))
            point = snapper.snap(pixel, last, True, False, True)
        under = self._document.getObject((snapper.snapInfo or {}).get("Object", ""))
        if point is None or is_a(under, Proxy):  # the skin of a pipe or a bath is no place for a node
            self.off()
            return on_plane, False
        # Neither empty space nor the backdrop, which is a plan, tells a height.
        if under is None or under.Name.startswith("Backdrop"):
            point = point - normal * (point - base).dot(normal)
        return point, under is not None

    def off(self) -> None:
        FreeCADGui.Snapper.off()


def _draft_planes() -> list[Any]:
    """Give each object that stands for Draft's working plane, the leading one first.

    The snapper of FreeCAD 1.1 reads the view's own plane. That of 1.0 reads a copy, which is all that 0.20 has.
    """
    planes = []
    if hasattr(WorkingPlane, "get_working_plane"):
        planes.append(WorkingPlane.get_working_plane(update=False))
    if hasattr(FreeCAD, "DraftWorkingPlane"):
        planes.append(FreeCAD.DraftWorkingPlane)
    return planes


@contextmanager
def _working_plane_through(base: Vector, camera: Any) -> Iterator[Vector]:
    """Move Draft's working plane for a moment to pass through `base`, and to face us if we see it edge on."""
    planes = _draft_planes()
    leading = planes[0]
    sides = [leading.u, leading.v, leading.axis]
    if getattr(leading, _automatic_flag(leading)):  # it would follow the view, and storeys are level
        sides = list(AXES.values())
    if abs(camera.multVec(AXES["z"]).dot(sides[2])) < 0.1:
        sides = [camera.multVec(side) for side in AXES.values()]
    normal = FreeCAD.Vector(sides[2])
    position = leading.position + normal * (base - leading.position).dot(normal)

    kept = []
    for plane in planes:
        moved = dict(zip(("u", "v", "axis", "position"), map(FreeCAD.Vector, (*sides, position)), strict=True))
        for name, value in (moved | {_automatic_flag(plane): False}).items():
            kept.append((plane, name, getattr(plane, name)))
            setattr(plane, name, value)
    try:
        yield normal
    finally:
        for plane, name, value in reversed(kept):
            setattr(plane, name, value)


def _automatic_flag(plane: Any) -> str:
    return "auto" if hasattr(plane, "auto") else "weak"


def _array(points: list[Vector]) -> Any:
    return np.array([tuple(point) for point in points], dtype=float).reshape(-1, 3)


def _shares(offsets: Any, spans: Any) -> Any:
    """How far along each span the foot of each offset is, from 0 to 1."""
    return np.clip((offsets * spans).sum(axis=1) / np.maximum((spans * spans).sum(axis=1), 1e-9), 0, 1)


def _on_network(
    targets: Targets, eye: Vector, ray: Vector, reach: float, base: Vector, last: Vector, axis: Vector
) -> Vector | None:
    (at,), (along,) = _array([eye]), _array([ray])

    def seen(offsets: Any) -> Any:
        return offsets - np.outer(offsets @ along, along)

    spans = targets.ends - targets.starts
    under = targets.starts + spans * _shares(seen(at - targets.starts), seen(spans))[:, None]
    is_end_on = np.linalg.norm(seen(spans), axis=1) < _SAME_MM
    square = targets.starts + spans * _shares(_array([base]) - targets.starts, spans)[:, None]
    # A riser seen from above is met at the level; a pipe is met square if the cursor is near that point.
    offers = [np.vstack((targets.points, square[is_end_on])), square[: 0 if last is None else None], under]
    if axis is not None:
        ahead = _array([axis])[0]
        across = [v - np.outer(v @ ahead, ahead) for v in (_array([base]) - targets.starts, spans)]
        met = targets.starts + spans * _shares(*across)[:, None]
        offers.insert(1, met)
    for points in offers:
        if last is not None:
            points = points[np.linalg.norm(points - _array([last]), axis=1) > _SAME_MM]
        misses = np.linalg.norm(seen(points - at), axis=1)
        if (misses < reach).any():
            # Of points that lie behind one another, as storeys do from above, the one nearest the level.
            tied = np.flatnonzero(misses < misses.min() + _SAME_MM)
            return FreeCAD.Vector(*points[tied[np.argmin(np.abs(points[tied, 2] - base.z))]])
    return None


def _nearest_on_line(start: Vector, axis: Vector, eye: Vector, ray: Vector) -> Vector:
    seen = axis - ray * axis.dot(ray)
    return start if seen.Length < 1e-3 else start + axis * ((eye - start).dot(seen) / seen.dot(seen))


def _axis(lock: str, last: Vector, eye: Vector, ray: Vector) -> Vector:
    if lock in AXES:
        return AXES[lock]
    return min(AXES.values(), key=lambda axis: (_nearest_on_line(last, axis, eye, ray) - eye).cross(ray).Length)
