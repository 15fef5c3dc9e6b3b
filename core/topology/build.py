"""The steps from drawn lines and symbols to a network, in their order. Each step's module says what it allows for."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ..base.errors import InputError
from ..base.units import LENGTH_M
from ..catalogue.systems import DRAIN_SYSTEMS
from ..config.pipe_changes import PipeRule
from ..config.project import Tolerances
from ..config.views import DrawingView
from ..model.drawn_geometry import DrawnGeometry
from ..model.laid_geometry import LaidGeometry
from ..model.network import Network
from .appliances.fixtures import attach_fixtures
from .appliances.hubs import Hubs
from .appliances.inline_devices import attach_inline_devices
from .appliances.origins import attach_origins, drop_overruled_origins, require_origin
from .appliances.pipe_rules import apply_pipe_rules
from .appliances.ports import attach_fitting_overrides, attach_ported_appliances
from .appliances.shapes import ShapeAppliances
from .appliances.supply_tanks import attach_supply_tanks, let_tanks_replace_bare_origins
from .appliances.unknown_symbols import report_unknown_symbols
from .drains.parting import drain_part, is_for_drains, water_part
from .first_steps import bridge_loose_lines, in_our_order, welded_state
from .graph.state import TopologyState
from .guesses.steps import feed_unfed_pipes
from .numbering import numbered_network
from .pipes.lifting import lift_storeys
from .pipes.risers import add_risers
from .pipes.stacking import StoreyStack
from .pipes.welding import weld
from .written_names import written_names

if TYPE_CHECKING:
    from .designed.joining import JoinedDesign


def build_network(
    drawn: DrawnGeometry,
    tolerances: Tolerances,
    rules: list[PipeRule],
    units: str,
    view: DrawingView,
    *,
    finished: bool = True,
    stack: StoreyStack | None = None,
) -> Network:
    """Join what is drawn into a network, with a finding for each guess that this takes.

    `tolerances` and `rules` are the project file's, and `units` and `view` are the drawing's. `stack` is given where
    the storeys are drawn as flat plans. A `finished` drawing with no pipes or no origin raises `InputError`; one that
    is still being drawn or surveyed may lack them. Any drains among the lines become the network's `drains`, and a
    drawing that has some may lack water pipes.
    """
    water, drains = water_part(drawn), drain_part(drawn)
    needs_water = finished and bool(water.lines or not drains.lines)
    state, matched = _joined(water, tolerances, rules, units, view, stack, finished=needs_water)
    network = _stacked(state, units, view, stack)
    network.written_names = written_names(drawn.texts, stack)
    if drains.lines:
        from .drains.build import joined_drains  # most drawings have none

        own_rules = _rules_for(drains, rules)
        _, network.drains, also = joined_drains(drains, tolerances, own_rules, units, view, stack, finished=finished)
        matched |= also
    _refuse_idle_rules(rules, matched, has_drains=bool(drains.lines))
    return network


def build_exact_network(
    drawn: DrawnGeometry, tolerances: Tolerances, rules: list[PipeRule], *, finished: bool
) -> Network:
    """Make a network of a 3D model's lines, in metres. They meet exactly, so nothing is bridged or guessed."""
    water, drains = water_part(drawn), drain_part(drawn)
    state = TopologyState(weld(water.lines), in_our_order(water.symbols), tolerances)
    attach_ported_appliances(state)
    attach_origins(state, "m", is_required=finished and bool(water.lines or not drains.lines))
    hubs = Hubs(state)
    hubs.claim_ends(gaps_are_bridged=True)
    hubs.claim_passing_pipes()
    attach_inline_devices(state)
    attach_fixtures(state, [])
    drop_overruled_origins(state)
    attach_fitting_overrides(state, drawn.overrides)
    matched = apply_pipe_rules(state, rules, 1.0)
    network = _stacked(state, "m", "plan", None)
    if drains.lines:
        from .drains.build import build_exact_drains  # most models have none

        network.drains, also = build_exact_drains(drains, tolerances, _rules_for(drains, rules), finished=finished)
        matched |= also
    _refuse_idle_rules(rules, matched, has_drains=bool(drains.lines))
    return network


def _rules_for(drains: DrawnGeometry, rules: list[PipeRule]) -> dict[int, PipeRule]:
    return {number: rule for number, rule in enumerate(rules, 1) if is_for_drains(rule, drains)}


def _refuse_idle_rules(rules: list[PipeRule], matched: set[int], *, has_drains: bool) -> None:
    """A rule for a system of drains has nothing to pick while drains are not read."""
    for number, rule in enumerate(rules, 1):
        if number not in matched and (has_drains or rule.system not in DRAIN_SYSTEMS):
            raise InputError("rule-unmatched", number=number)


def build_design(
    drawn: DrawnGeometry,
    laid: LaidGeometry,
    tolerances: Tolerances,
    rules: list[PipeRule],
    units: str,
    *,
    finished: bool,
    stack: StoreyStack | None,
) -> JoinedDesign:
    """Join what the user has drawn on a plan, and then add what a design has laid. See `build_network`."""
    from .designed.drawn_part import DrawnPart, standing_appliances
    from .designed.joining import join_design

    state, matched = _joined(water_part(drawn), tolerances, rules, units, "plan", stack, finished=False, laid=laid)
    network = _stacked(state, units, "plan", stack)
    network.findings = [each for each in network.findings if each.code != "storey-empty"]
    appliances = standing_appliances(state, network, {shape.symbol for shape in drawn.shapes}, stack)
    drains = None
    if laid.drains is None:
        matched |= {number for number, rule in enumerate(rules, 1) if rule.system in DRAIN_SYSTEMS}
    else:
        from .designed.drains import join_designed_drains  # most designs have none

        own = drain_part(drawn)
        own_rules = _rules_for(replace(own, lines=own.lines + laid.drains.lines), rules)
        drains = join_designed_drains(
            own, laid.drains, appliances, tolerances, own_rules, units, finished=finished, stack=stack
        )
        matched |= drains.rules_matched
    joined = join_design(DrawnPart(network, appliances, matched), laid, tolerances, rules, finished=finished)
    joined.network.written_names = written_names(drawn.texts, stack)
    if drains is None:
        return joined
    joined.network.drains = drains.network
    return joined._replace(drain_appliances=drains.appliances)


def _joined(
    drawn: DrawnGeometry,
    tolerances: Tolerances,
    rules: list[PipeRule],
    units: str,
    view: DrawingView,
    stack: StoreyStack | None,
    *,
    finished: bool,
    laid: LaidGeometry | None = None,
) -> tuple[TopologyState, set[int]]:
    """Join each plan where it is drawn. Also give the numbers of the rules that picked a pipe."""
    # 1. Join the lines that touch.
    state = welded_state(drawn, tolerances)
    if finished and not state.graph.edges:
        raise InputError("pipes-too-short", units=units)
    state.awaits_laid_pipes = laid is not None
    # A line that was added to a design starts under a laid pipe, and would do so on each storey of a typical floor.
    state.bare_ends_show_risers = laid is None or laid.is_built_on_drawn_pipes

    # 2. Connect origins and heaters first: they tell which pipes are fed already, and so need no bridge.
    shapes = ShapeAppliances(state, drawn.shapes)
    shapes.admit_heaters()
    attach_ported_appliances(state)
    attach_origins(state, units, is_required=finished, may_supply=True)
    hubs = Hubs(state)
    hubs.claim_ends(gaps_are_bridged=False)

    # 3. Join the lines that do not quite touch.
    bridge_loose_lines(state, drawn)

    # 4. Connect the other appliances.
    hubs.claim_ends(gaps_are_bridged=True)
    hubs.claim_passing_pipes()
    attach_inline_devices(state)
    attach_fixtures(state, shapes.fixture_symbols())
    attach_supply_tanks(state, has_flat_storeys=stack is not None)
    if finished:
        require_origin(state, units)

    # 5. Where pipes would still have no water, guess what the drawing leaves out. Then join flat storeys by risers.
    risers_chosen = feed_unfed_pipes(state, drawn, view, stack)
    add_risers(state, risers_chosen)

    # 6. Apply what the designer has stated, and tell of the symbols that were not understood.
    drop_overruled_origins(state)
    if laid is None:  # a design is joined to the origins that it was laid from
        let_tanks_replace_bare_origins(state)
    attach_fitting_overrides(state, drawn.overrides)
    report_unknown_symbols(state)
    shapes.report()
    return state, apply_pipe_rules(state, rules, LENGTH_M[units])


def _stacked(state: TopologyState, units: str, view: DrawingView, stack: StoreyStack | None) -> Network:
    """Number the nodes, and stack flat plans into one building."""
    network, risers = numbered_network(state, units, view)
    if stack:
        lift_storeys(network, stack, risers)
    return network
