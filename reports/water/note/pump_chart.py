"""Draw head against flow, for a booster pump or a circulator."""

from collections.abc import Mapping, Sequence

from ....core.base.messages import Locale, say
from ....core.base.units import LITRES_PER_M3, PA_PER_M_WATER
from ....core.documents.sheets.page import Page
from ...note.chart import ChartSeries, chart

FlowsAndHeads = Sequence[tuple[float, float]]  # in m³/s and Pa


def pump_chart(curves: Mapping[str, FlowsAndHeads | None], lang: Locale) -> Page:
    """Return a chart of these curves, each named by the message `chart.<key>`. One with no points is left out."""
    series = []
    for key, curve in curves.items():
        if curve:
            points = [(flow_m3_s * LITRES_PER_M3, head_pa / PA_PER_M_WATER) for flow_m3_s, head_pa in curve]
            series.append(ChartSeries(say(f"chart.{key}", lang), points))
    return chart(series, "column.flow", "column.head", lang)
