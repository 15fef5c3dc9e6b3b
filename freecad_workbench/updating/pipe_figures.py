"""Write into each pipe's properties what the results say of it besides its size."""

from collections.abc import Sequence

from ...core.base.units import MM_PER_M
from ...core.sizing.result import Result
from ..base.freecad_values import DocumentObject, assign
from ..base.user_units import SI_PER_FREECAD_UNIT
from ..model.records import drain_records
from ..objects.pipe import length_of
from ..objects.pipe_labels import renumbering, set_section

_PERCENT = 100
_DIGITS = 4  # so that the noise of arithmetic is no change


def write_pipe_figures(pipes: Sequence[DocumentObject], result: Result | None) -> None:
    """Give pipes their numbers, lengths, flows and the like. While there is no result, numbers stay."""
    of_water = {record.source: record for record in result.schedule.pipes} if result else {}
    of_drains = {record.source: record for record in drain_records(result)}
    with renumbering():
        for pipe in pipes:
            water, drain = of_water.get(pipe.Name), of_drains.get(pipe.Name)
            record = water or drain
            if result is not None:
                set_section(pipe, record.id if record else "")
            figures = dict.fromkeys(("Flow", "Velocity", "EndPressure", "SlopePercent"), 0.0)
            if water is not None:
                figures["Flow"] = _in_property(water.flow_m3_s, "flow")
                figures["Velocity"] = _in_property(water.velocity_m_s, "velocity")
                figures["EndPressure"] = _in_property(water.end_pressure_pa or 0.0, "pressure")
            elif drain is not None:
                figures["Flow"] = _in_property(drain.flow_m3_s or 0.0, "flow")
                figures["SlopePercent"] = round((drain.slope or 0.0) * _PERCENT, _DIGITS)
                if drain.part_full is not None:
                    figures["Velocity"] = _in_property(drain.part_full.velocity_m_s, "velocity")
            length_mm = record.length_m * MM_PER_M if record else length_of(pipe)
            assign(pipe, Length=round(length_mm, _DIGITS), **figures)


def _in_property(value: float, kind: str) -> float:
    return round(value / SI_PER_FREECAD_UNIT[kind], _DIGITS)
