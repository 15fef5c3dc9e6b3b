"""What the origins, heights and devices leave for the pipes to lose."""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats
from ..ordered.ordered_network import OrderedNetwork, PlacedDevice


class SupplyPressure:
    """The pressure that each slot would have if pipes lost nothing. `holding` reducers are at their settings."""

    def __init__(
        self, ordered: OrderedNetwork, drop_pa: Floats, pa_per_m_height: float, holding: Sequence[PlacedDevice] = ()
    ) -> None:
        self._tree, self.drop_pa = ordered.tree, drop_pa
        # The source of a slot is its origin, or else the last tank or reducer on the way, where pressure starts afresh.
        self.source = np.repeat(ordered.roots, ordered.tree.stop[ordered.roots] - ordered.roots)
        self._start_pa = np.repeat(ordered.origin_pa, ordered.tree.stop[ordered.roots] - ordered.roots)
        self.origin, self.stage = self.source.copy(), np.zeros(len(ordered))
        for device in sorted((*ordered.with_role("tank"), *holding), key=lambda device: device.slot):
            fed = slice(device.slot + 1, ordered.tree.stop[device.slot])
            self.source[fed], self._start_pa[fed] = device.slot, device.stated.setting_pa or 0.0
            self.stage[fed] += 1
        self.past_tank = self._start_pa == 0
        self.height_pa = pa_per_m_height * (ordered.height_m - ordered.height_m[self.source])
        self.lossless_pa = self.after(drop_pa)

    def after(self, loss_pa: Floats) -> Floats:
        """The pressure that these losses leave."""
        return np.asarray(self._start_pa - self.height_pa - self.lost_on_the_way(loss_pa))

    def lost_on_the_way(self, loss_pa: Floats) -> Floats:
        """The sum of `loss_pa` from each slot's source down to it."""
        summed = self._tree.path_sum(loss_pa)
        return np.asarray(summed - np.where(self.stage > 0, summed[self.source], 0.0))


class PressureZones:
    """A reducer gives the lower of its setting and what reaches it, which no one linear supply can tell."""

    def __init__(self, ordered: OrderedNetwork, drop_pa: Floats, pa_per_m_height: float) -> None:
        self._ordered, self._per_m = ordered, pa_per_m_height
        self.open = SupplyPressure(ordered, drop_pa, pa_per_m_height)
        reducers = [device for device in ordered.with_role("reducer") if device.stated.setting_pa]
        depth = ordered.passed("reducer") if reducers else drop_pa
        self._tiers = [[r for r in reducers if depth[r.slot] == n] for n in sorted({depth[r.slot] for r in reducers})]

    def each_limit(self) -> list[SupplyPressure]:
        """A tap has its pressure where it has it under each of these. The most local comes first."""
        held = ([r for tier in self._tiers[:count] for r in tier] for count in range(len(self._tiers), 0, -1))
        return [
            *(SupplyPressure(self._ordered, self.open.drop_pa, self._per_m, holding) for holding in held),
            self.open,
        ]

    def _throttled(self, drop_pa: Floats, loss_pa: Floats | float) -> Floats:
        drop_pa = drop_pa.copy()
        for tier in self._tiers:
            pressure = self.open.after(drop_pa + loss_pa)
            for reducer in tier:
                drop_pa[reducer.slot] += max(pressure[reducer.slot] - (reducer.stated.setting_pa or 0.0), 0.0)
        return drop_pa

    def regulated(self, loss_pa: Floats | float) -> SupplyPressure:
        """With each reducer losing what it does when the pipes lose this."""
        return (
            SupplyPressure(self._ordered, self._throttled(self.open.drop_pa, loss_pa), self._per_m)
            if self._tiers
            else self.open
        )

    def static_pa(self, gain_pa: Floats) -> Floats:
        return self.open.after(self._throttled(-gain_pa, 0.0))
