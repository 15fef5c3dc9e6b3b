"""Lay the pipes of a model automatically."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...core.base.errors import InputError
from ...core.base.gc_pause import collection_paused
from ...core.catalogue.kinds import role
from ...core.parsing.toml_keys import keyed
from ...core.routing.brief import Brief, Layout
from ...core.sizing.result import Result
from ..base.freecad_values import Document, DocumentObject, Vector, assign, in_millimetres
from ..base.language import tr
from ..base.optional_packages import need_router
from ..following.copy_followers import follow_copies
from ..following.followers import follow_building, has_copies
from ..model.filing import file_on_levels
from ..model.make import give_outlets
from ..model.model import Model
from ..model.reading import network_of
from ..model.routing_notes import store_routing_notes
from ..objects.appliance import Appliance
from ..objects.base import is_a
from ..objects.laid_marks import mark_as_laid
from ..objects.pipe import ends_of, is_drain
from ..objects.routing_style import STYLE_KEYS, change_style
from ..routing.copied_floors import RISER_FROM_MARK_MM, extend_risers, inlets_of_copies
from ..routing.laying import make_layout
from ..routing.replacing import replace_all, replace_branches
from ..routing.supply import route_start
from ..updating.dragging import settle_moves
from ..updating.status import statuses
from ..updating.undo_step import edit
from .appliances import add_appliance, set_figures
from .arguments import with_followers


def route(
    document: Document,
    fixtures: Iterable[DocumentObject] | None = None,
    *,
    origin: Sequence[float] | None = None,
    pressure: str | None = None,
    **style: object,
) -> Result | None:
    """Lay cold and hot water to all fixtures, or to these, and return the sized result; or None within `one_step`.

    Where the project has a drainage method, their drains are laid too.
    `origin` inserts the origin of a model that has none, with its `pressure`; a roof tank needs neither.
    `style` is as for `set_routing`.
    """
    need_router()
    with edit(document, tr("command.Route"), must_size=True) as model:
        follow_building(model)
        give_outlets(model)
        if has_copies(model):
            follow_copies(model)
        chosen = None
        if fixtures is not None:
            chosen = {obj.Name for obj in with_followers(fixtures) if is_fixture(obj) and obj.Document == document}
        check_routable(model)
        if chosen is not None and not chosen:
            raise InputError("nothing-chosen", what=tr("route.fixtures"))
        set_routing(document, **style)
        if origin is not None:
            if any(obj.Kind == "origin" for obj in model.appliances):
                raise InputError("origin-given-twice")
            add_appliance(document, "origin", origin)
        if pressure is not None:
            set_figures([obj for obj in model.appliances if obj.Kind == "origin"], pressure=pressure)
        _lay_pipes(model, chosen)
    status = statuses[document.Name]
    return None if status.open_edits else status.result


def set_routing(document: Document, **style: object) -> None:
    """Choose how Route lays pipes, by the keys of the project file's `[routing]`. `auto` leaves one to the router."""
    keyed("", style, STYLE_KEYS)
    for key in ("height", "floor_depth"):
        if isinstance(length := style.get(key), int | float):
            style[key] = f"{length} mm"
    with edit(document, tr("command.Routing")) as model:
        change_style(model.project, style)


def is_fixture(obj: DocumentObject) -> bool:
    """Tell whether an object is an appliance that draws water."""
    return is_a(obj, Appliance) and role(obj.Kind) == "fixture"


def has_supply(model: Model) -> bool:
    """Tell whether a model says where its water comes from: by an origin, or by a tank."""
    return route_start(model, network_of(model)) is not None


def check_routable(model: Model) -> None:
    """Refuse a model that has nothing to feed, or that is no building."""
    if not any(map(is_fixture, model.appliances)):
        raise InputError("route-without-fixtures")
    if model.project.DrawingView != "plan":
        raise InputError("route-in-diagram")


@collection_paused()
def _lay_pipes(model: Model, chosen: set[str] | None) -> None:
    from ...core.routing.router import route as lay_out  # it needs scipy

    settle_moves(model)
    feed_points = []
    if has_copies(model):
        network = network_of(model)
        inlets = inlets_of_copies(model, network)
        _mark_and_file(model, extend_risers(model, network, inlets))
        feed_points = [inlet.point for inlet in inlets]

    def router(brief: Brief) -> Layout:
        return lay_out(replace(brief, feed_points=feed_points))

    briefed, layout, stale = replace_all(model, router) if chosen is None else replace_branches(model, router, chosen)
    for obj in stale:
        model.remove(obj)
    kept_pipes = list(model.pipes)
    _mark_and_file(model, make_layout(model, briefed, layout))
    risers = [in_millimetres(mark) for mark in layout.risers]
    kept_risers = [mark for mark in model.project.Risers if mark not in risers and _is_beside(mark, kept_pipes)]
    assign(model.project, Risers=[*kept_risers, *risers])
    store_routing_notes(model, layout.findings, keeps_earlier=chosen is not None)


def _mark_and_file(model: Model, made: Sequence[DocumentObject]) -> None:
    file_on_levels(model, made)
    for obj in made:
        mark_as_laid(obj)


def _is_beside(mark: Vector, pipes: Sequence[DocumentObject]) -> bool:
    """Tell whether one of these pipes is a riser that a mark stands for."""
    ends = (end for pipe in pipes if pipe.Zone == "riser" and not is_drain(pipe) for end in ends_of(pipe))
    return any(math.hypot(end.x - mark.x, end.y - mark.y) <= RISER_FROM_MARK_MM for end in ends)
