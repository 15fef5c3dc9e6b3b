"""The guesses that may feed pipes which no origin reaches, from the safest to the boldest.

None is made in a drawing whose pipes are all fed, so none can change a result that was free of errors.
Each is told in a warning.
"""

from ...catalogue.systems import System
from ...config.views import DrawingView
from ...model.drawn_geometry import DrawnGeometry
from ..graph.state import TopologyState
from ..pipes.risers import RiserChoice, choose_risers
from ..pipes.stacking import StoreyStack
from .fed_parts import FedParts


def feed_unfed_pipes(
    state: TopologyState, drawn: DrawnGeometry, view: DrawingView, stack: StoreyStack | None
) -> RiserChoice:
    """Make the guesses that feed more pipes. Return the risers between flat storeys that suit the outcome."""
    risers = choose_risers(state, stack)
    # A riser that only one plan shows is a bolder guess than a corner or a pipe under a fixture.
    if FedParts(state, risers.sure_links()).is_all_fed():
        return risers

    # Most drawings need no guess, and so need not wait for these.
    from .corners import close_corners
    from .heater_boxes import remove_heater_boxes
    from .heaters import HeaterSigns, assume_heaters
    from .riser_origins import assume_riser_origins
    from .through_fixtures import join_through_fixtures

    join_through_fixtures(state, FedParts(state, risers.sure_links()))
    former_ends = close_corners(state, FedParts(state, choose_risers(state, stack).sure_links()))

    if state.awaits_laid_pipes:  # a design brings the water and the heaters itself
        return choose_risers(state, stack)

    # The cold water comes first, as a heater needs it. Only on a plan is a riser a point.
    if view == "plan":
        assume_riser_origins(state, drawn, stack, System.COLD)
    boxes = remove_heater_boxes(state, FedParts(state, choose_risers(state, stack).links()))
    signs = HeaterSigns(drawn.circles + boxes, drawn.texts, former_ends)
    assume_heaters(state, choose_risers(state, stack).links(), signs)
    if stack:
        # The heaters of like storeys stand one above another, so their hot ends look like those of a riser.
        risers = choose_risers(state, stack)
        fed = FedParts(state, risers.links())
        links = [link for link in risers.links() if link.system == System.COLD or fed.is_fed(link.low)]
        assume_heaters(state, links, signs)
    if view == "plan":
        assume_riser_origins(state, drawn, stack, System.HOT)
    return choose_risers(state, stack)
