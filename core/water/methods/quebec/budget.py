"""The pressure budget from which the Québec methods start."""

from typing import NamedTuple

import numpy as np

from ....base.arrays import Bools, Floats
from ....base.units import PA_PER_KPA
from ....config.settings import service_gradient_pa_m
from ...hydraulics import friction
from ...hydraulics.supply import PressureZones
from ...ordered.ordered_network import OrderedNetwork
from ..common_rules import service_pipes
from ..protocol import BudgetTerms, MethodProfile


class FarthestTap(NamedTuple):
    """The end of an origin's longest path, and that path's length."""

    slot: int
    length_m: float


class PressureBudget:
    """For each origin, what is left at the highest point once the service pipe, the devices and the height are paid."""

    is_service: Bools  # by slot
    inside_m: Floats  # by slot, its length unless it is a service pipe

    def __init__(self, ordered: OrderedNetwork, profile: MethodProfile, flow_m3_s: Floats) -> None:
        self._ordered = ordered
        self._flow_m3_s = flow_m3_s
        drop_pa = profile.device_losses(ordered, flow_m3_s).drop_pa
        self._supply = PressureZones(ordered, drop_pa, profile.pa_per_m_height).regulated(0.0)
        self.is_service = service_pipes(ordered)
        self.inside_m = np.where(self.is_service, 0.0, ordered.length_m)
        # By origin, the slots that serve a fixture.
        serves = ordered.taps.served > 0
        self._serving = [np.flatnonzero((self._supply.origin == root) & serves) for root in ordered.roots]

    def farthest(self, length_m: Floats) -> list[FarthestTap]:
        """For each origin, its longest path to a fixture, where pipes have these lengths."""
        summed_m = np.round(self._ordered.tree.path_sum(length_m), 6)
        found = []
        for root, serving in zip(self._ordered.roots.tolist(), self._serving, strict=True):
            slot = int(serving[summed_m[serving].argmax()]) if len(serving) else root
            found.append(FarthestTap(slot, float(summed_m[slot])))
        return found

    def longest_m(self, length_m: Floats) -> list[float]:
        """For each origin, the length of its longest path to a fixture, where pipes have these lengths."""
        return [tap.length_m for tap in self.farthest(length_m)]

    def terms(self, service_bore_m: Floats) -> list[BudgetTerms]:
        """Each origin's budget, where the service pipes have these bores, which are by slot."""
        ordered, supply = self._ordered, self._supply
        lost_in_service_pa = ordered.tree.path_sum(
            self._service_gradient(service_bore_m) * ordered.length_m * self.is_service
        )
        # What comes before a booster or a tank does not have to carry the taps.
        carries_taps = ordered.tree.subtree_sum(ordered.marks("pump", "tank")) - ordered.marks("pump") == 0
        counts = carries_taps | (ordered.taps.connections_at > 0)
        budgets = []
        for origin_pa, root, serving in zip(ordered.origin_pa, ordered.roots.tolist(), self._serving, strict=True):
            slots = serving[counts[serving]] if len(serving) else np.array([root])
            worst = slots[supply.lossless_pa[slots].argmin()]
            source_pa = 0.0 if supply.past_tank[worst] else origin_pa
            service_pa = 0.0 if supply.past_tank[worst] else lost_in_service_pa[slots].max()
            height_pa = supply.height_pa[worst]
            left_pa = supply.lossless_pa[worst]
            terms_pa = {
                "static": source_pa,
                "service": service_pa,
                "devices": source_pa - height_pa - left_pa,
                "height": height_pa,
                "adjusted": left_pa - service_pa,
            }
            budgets.append({f"{name}_kpa": float(pa) / PA_PER_KPA for name, pa in terms_pa.items()})
        return budgets

    def _service_gradient(self, bore_m: Floats) -> Floats:
        """The maker's, or else Hazen-Williams'."""
        ordered = self._ordered
        stated_pa_m = service_gradient_pa_m(ordered.settings)
        if stated_pa_m is not None:
            return np.full(len(bore_m), stated_pa_m)
        # A link that is no pipe has neither a bore nor a coefficient to divide by.
        bore_m = np.where(bore_m > 0, bore_m, 1.0)
        coefficient = np.maximum(ordered.by_slot(group.material.hazen_williams_c for group in ordered.groups), 1)
        return friction.hazen_williams(self._flow_m3_s / (np.pi * bore_m**2 / 4), bore_m, coefficient)
