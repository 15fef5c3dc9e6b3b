"""The least bore of any pipe in which hot water circulates, whatever its flow."""

from ...base.data_tables import rule
from ...base.messages import Message
from ...base.units import MM_PER_M
from ...catalogue.materials import PipeSize
from ..ordered.drawn_pipes import PipeGroup
from ..ordered.stock import BORE_TOLERANCE_M


def return_bore_m() -> float:
    """The least bore of a return, and of a hot pipe that feeds one."""
    return rule("return-pipes", "min_bore_mm") / MM_PER_M


def return_row() -> Message:
    """The sentence that cites that bore as the reason for a size."""
    return Message("row.return", bore=rule("return-pipes", "min_bore_mm"))


def return_size(group: PipeGroup) -> PipeSize:
    """The size of a return whose circuit is not solved: the first with that bore, or the largest there is."""
    sizes = group.sizes
    return next((size for size in sizes if size.bore_m >= return_bore_m() - BORE_TOLERANCE_M), sizes[-1])
