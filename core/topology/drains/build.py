"""The steps from drawn drains to their network. Most are those of the water supply, in `topology/build.py`."""

from collections.abc import Mapping

from ...base.errors import InputError
from ...base.units import LENGTH_M
from ...config.pipe_changes import PipeRule
from ...config.project import Tolerances
from ...config.views import DrawingView
from ...model.drawn_geometry import DrawnGeometry, Symbol, SymbolForm
from ...model.laid_geometry import LaidGeometry
from ...model.network import Network
from ..appliances.fixtures import attach_fixtures
from ..appliances.inline_devices import attach_inline_devices
from ..appliances.pipe_rules import apply_pipe_rules
from ..appliances.ports import attach_ported_appliances
from ..appliances.shapes import ShapeAppliances
from ..appliances.unknown_symbols import report_unknown_symbols
from ..first_steps import bridge_loose_lines, in_our_order, welded_state
from ..graph.pipe_graph import PipeGraph
from ..graph.state import TopologyState
from ..numbering import node_numbers, numbered_network
from ..pipes.arrows import BLUNT_ARROW_DEG, drop_arrows
from ..pipes.lifting import FLAT_M, lift_storeys
from ..pipes.risers import add_risers, choose_risers
from ..pipes.stacking import StoreyStack
from ..pipes.welding import weld
from .outfalls import attach_outfalls, require_outfall
from .stack_tops import add_stack_vents, stack_tops


def joined_drains(
    drawn: DrawnGeometry,
    tolerances: Tolerances,
    rules: Mapping[int, PipeRule],
    units: str,
    view: DrawingView,
    stack: StoreyStack | None,
    *,
    finished: bool,
    laid: LaidGeometry | None = None,
) -> tuple[TopologyState, Network, set[int]]:
    """Join the drains of a drawing, as `drain_part` gives them, into a state and its network.

    Also give the numbers of the `rules` that picked any. `laid` is given for the user's part of a design.
    A `finished` drawing with no outfall raises `InputError`.
    """
    state = welded_state(drawn, tolerances, are_drains=True)
    state.awaits_laid_pipes = laid is not None
    state.bare_ends_show_risers = laid is None or laid.is_built_on_drawn_pipes
    if finished and not state.graph.edges:
        raise InputError("pipes-too-short", units=units)
    heights_m = [z for line in drawn.lines for _, _, z in line.points]
    is_one_flat_plan = (
        stack is None and view == "plan" and max(heights_m, default=0) - min(heights_m, default=0) < FLAT_M
    )
    if stack is not None or is_one_flat_plan:
        plan_m = 0.0 if stack else min(heights_m, default=0)
        state.symbols = [_with_level_of_plan(symbol, plan_m) for symbol in state.symbols]

    attach_ported_appliances(state)
    attach_outfalls(state, units)
    if finished:
        require_outfall(state, units)
    bridge_loose_lines(state, drawn)
    attach_inline_devices(state)
    attach_fixtures(state, ShapeAppliances(state, drawn.shapes).fixture_symbols())
    add_risers(state, choose_risers(state, stack))
    tops = stack_tops(state) if stack is not None or is_one_flat_plan else []
    report_unknown_symbols(state)
    # A blunt arrow is like a double junction, and is known only by the lack of any fixture at its tips.
    free_ends = {end.node for end in state.free_ends()} - state.origin_nodes()
    drop_arrows(state.graph, BLUNT_ARROW_DEG, {end.node for end in state.graph.open_ends()} - free_ends)
    matched = apply_drain_rules(state, rules, LENGTH_M[units])

    network, risers = numbered_network(state, units, view)
    number_of = node_numbers(state.graph)
    network.is_schematic = is_one_flat_plan
    if stack:
        lift_storeys(network, stack, risers, are_drains=True)
    add_stack_vents(network, [number_of[node] for node in map(state.graph.current, tops) if node in number_of])
    return state, network, matched


def build_exact_drains(
    drawn: DrawnGeometry, tolerances: Tolerances, rules: Mapping[int, PipeRule], *, finished: bool
) -> tuple[Network, set[int]]:
    """Do as `build_drains` does for a 3D model's lines, in metres. They meet exactly, so nothing is bridged."""
    state = TopologyState(weld(drawn.lines), in_our_order(drawn.symbols), tolerances, are_drains=True)
    attach_ported_appliances(state)
    attach_outfalls(state, "m")
    if finished:
        require_outfall(state, "m")
    attach_inline_devices(state)
    attach_fixtures(state, [])
    matched = apply_drain_rules(state, rules, 1.0)
    network, _ = numbered_network(state, "m", "plan")
    return network, matched


def apply_drain_rules(
    state: TopologyState, rules: Mapping[int, PipeRule], metres_per_unit: float, seen: PipeGraph | None = None
) -> set[int]:
    """Apply some of the project's rules, as `apply_pipe_rules` does, and give the numbers of those that pick any."""
    numbers = list(rules)
    return {numbers[place - 1] for place in apply_pipe_rules(state, list(rules.values()), metres_per_unit, seen)}


def _with_level_of_plan(symbol: Symbol, plan_m: float) -> Symbol:
    """On a flat plan, an outfall that is given at another height is still on the plan. That height is its invert."""
    x, y, z = symbol.anchor
    if symbol.role != "outfall" or symbol.form != SymbolForm.POINT or symbol.outline.low != symbol.outline.high:
        return symbol
    outfall = symbol.appliances[0]
    if abs(z - plan_m) > 0 and outfall.stated.invert_m is None:
        outfall = outfall._replace(stated=outfall.stated._replace(invert_m=z))
    return Symbol.placed(outfall, (x, y, plan_m))
