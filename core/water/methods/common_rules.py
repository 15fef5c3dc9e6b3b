"""What several methods do alike: their figures, velocity limits, nominal sizes and ends of range."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, grouped
from ...base.data_tables import table
from ...base.errors import InputError
from ...base.findings import Finding, info
from ...base.messages import Message
from ...catalogue.materials import Material, inch_name, materials
from ...config.settings import velocities_m_s
from ..ordered.ordered_network import OrderedNetwork, PipeGroup
from .protocol import BoreRequirement


class Rules:
    """A method's rows in a table of `rule,value,methods,status`."""

    def __init__(self, table_name: str, method: str) -> None:
        self._table_name, self._method = table_name, method

    @cached_property
    def rows(self) -> dict[str, dict[str, str]]:
        return {row["rule"]: row for row in table(self._table_name).rows if self._method in row["methods"].split()}

    def __call__(self, name: str) -> float:
        """0 where the method has no such rule."""
        return float(self.rows[name]["value"]) if name in self.rows else 0.0

    def is_assumed(self, name: str) -> bool:
        return name in self.rows and self.rows[name]["status"] == "assumed"


def stated_velocity(ordered: OrderedNetwork, group: PipeGroup) -> float | None:
    """The lower of the designer's limits for its zone and for its system."""
    stated = velocities_m_s(ordered.settings)
    keys = (group.spec.zone, "cold" if group.system == "cold" else "hot")
    return min((stated[key] for key in keys if key in stated), default=None)


def makers_velocity(group: PipeGroup) -> float | None:
    cold, hot = group.material.max_velocity_m_s
    return cold if group.system == "cold" else hot or cold


def velocity_limits(ordered: OrderedNetwork, usual: Callable[[PipeGroup], float]) -> Floats:
    """The designer's limit, else the method's, and never above the maker's; 0 for none."""
    limits = ((stated_velocity(ordered, group) or usual(group), makers_velocity(group)) for group in ordered.groups)
    return ordered.by_slot(min(filter(None, pair), default=0.0) for pair in limits)


def by_velocity(flow_m3_s: Floats, limit_m_s: Floats) -> BoreRequirement:
    """D = √(4Q/πV)."""
    bore_m = np.sqrt(4 * flow_m3_s / (np.pi * np.where(limit_m_s > 0, limit_m_s, np.inf)))
    return BoreRequirement(bore_m, lambda slot: Message("row.velocity", limit=float(limit_m_s[slot])))


def by_fixture_bore(ordered: OrderedNetwork, bore_m: Floats) -> BoreRequirement:
    """`bore_m` is by fixture."""
    largest = ordered.taps.served_max(bore_m, bore_m, bore_m)
    return BoreRequirement(largest, lambda slot: Message("row.fixture-bore", bore=float(largest[slot]) * 1000))


def nominal_bore_m(material: Material, inches: float) -> float:
    """A material that has no such size must match the bore of type L copper."""
    for known in (material, materials()["copper-l"]):
        sizes = [size for size in (*known.sizes, *known.others) if size.inches and size.inches >= inches]
        if sizes:
            return min(sizes, key=lambda size: (size.inches, size.bore_m)).bore_m
    raise AssertionError(f"no table goes up to {inches} in")


def by_nominal(ordered: OrderedNetwork, inches: Floats, row: Callable[[int], Message] | str) -> BoreRequirement:
    """`row` may be the name of a sentence that only takes the size."""
    pairs, index = grouped(zip(ordered.group.tolist(), inches.tolist(), strict=True))
    bores = [
        nominal_bore_m(ordered.groups[group].material, size) if group >= 0 and size else 0.0 for group, size in pairs
    ]
    if isinstance(row, str):
        return BoreRequirement(np.array(bores)[index], lambda slot: Message(row, size=inch_name(float(inches[slot]))))
    return BoreRequirement(np.array(bores)[index], row)


def nominal_notes(ordered: OrderedNetwork) -> list[Finding]:
    metric = {g.material.name for g in ordered.groups if not any(size.inches for size in g.material.sizes)}
    return [info("nominal-assumed", material=name) for name in sorted(metric)]


def service_pipes(ordered: OrderedNetwork) -> Bools:
    """Those of the zone `service`; where there are none, those before a meter that serves the whole network."""
    service = ordered.by_slot(group.spec.zone == "service" for group in ordered.groups) > 0
    for root in ordered.roots.tolist():
        stop, served = ordered.tree.stop[root], ordered.taps.served
        meters = [
            m.slot for m in ordered.with_role("meter") if root <= m.slot < stop and served[m.slot] == served[root]
        ]
        if meters and not service[root:stop].any():
            service[ordered.tree.path_to(min(meters))] = True
    return np.asarray(service & ordered.is_pipe)


def own_peak_m3_s(ordered: OrderedNetwork, load: Floats) -> Floats | None:
    """The designer's `peak_formula`, a S^b + c in L/s, in place of the method's curve."""
    if ordered.settings.peak_formula is None:
        return None
    a, b, c = ordered.settings.peak_formula
    with np.errstate(over="ignore", invalid="ignore"):
        peak = np.where(load > 0, a * np.maximum(load, 1e-9) ** b + c, 0.0) / 1000
    if not (peak < 10).all():  # m³/s; NaN fails this too
        raise InputError("bad-formula", value=str(list(ordered.settings.peak_formula)))
    return peak


def refuse_beyond_curve(ordered: OrderedNetwork, title: str, load: Floats, most: float) -> None:
    if ordered.settings.peak_formula is None and load.max() > most:
        raise InputError("beyond-curve", method=title, load=float(load.max()), most=float(most))


def refuse_beyond_table(ordered: OrderedNetwork, title: str, beyond: Bools, load: Floats) -> None:
    """A locked size is the designer's own answer."""
    if (wrong := beyond & ordered.is_pipe & ~ordered.is_locked).any():
        slot = int(wrong.argmax())
        at = ordered.network.where(ordered.middle(slot))
        raise InputError("beyond-table", method=title, element=ordered.pipe_id(slot), place=at, load=float(load[slot]))
