"""The pressure budget from which the Québec methods start."""

import numpy as np

from ...base.arrays import Bools, Floats
from ...config.settings import service_gradient_pa_m
from ..hydraulics import friction
from ..hydraulics.device_losses import find_device_losses
from ..hydraulics.supply import PressureZones
from ..ordered.ordered_network import OrderedNetwork
from .common_rules import service_pipes
from .protocol import MethodProfile


class Budget:
    """For each origin, what is left at the highest point once the service pipe, the devices and the height are paid."""

    def __init__(self, ordered: OrderedNetwork, profile: MethodProfile, flow_m3_s: Floats) -> None:
        self._ordered, self._flow_m3_s = ordered, flow_m3_s
        self._supply = PressureZones(
            ordered, find_device_losses(ordered, flow_m3_s, profile).drop_pa, profile.pa_per_m_height
        ).regulated(0.0)
        self.is_service = service_pipes(ordered)
        self.inside_m = np.where(self.is_service, 0.0, ordered.length_m)
        self._fed = [
            np.flatnonzero((self._supply.origin == root) & (ordered.taps.served > 0)) for root in ordered.roots
        ]

    def by_slot(self, per_origin: list[float]) -> Floats:
        return np.repeat(per_origin, self._ordered.tree.stop[self._ordered.roots] - self._ordered.roots)

    def farthest(self, length_m: Floats) -> list[tuple[int, float]]:
        """For each origin, the slot at the end of its longest path, and that path's length."""
        summed = np.round(self._ordered.tree.path_sum(length_m), 6)
        ends = [
            int(fed[summed[fed].argmax()]) if len(fed) else int(r)
            for fed, r in zip(self._fed, self._ordered.roots, strict=True)
        ]
        return [(slot, float(summed[slot])) for slot in ends]

    def terms(self, service_bore_m: Floats) -> list[dict[str, float]]:
        ordered, supply = self._ordered, self._supply
        service_pa = ordered.tree.path_sum(self._service_gradient(service_bore_m) * ordered.length_m * self.is_service)
        # What comes before a booster or a tank does not have to carry the taps.
        restarts = ordered.marks("pump", "tank")
        counts: Bools = ordered.tree.subtree_sum(restarts) - ordered.marks("pump") == 0
        budgets = []
        for origin_pa, root, fed in zip(ordered.origin_pa, ordered.roots.tolist(), self._fed, strict=True):
            slots = fed[counts[fed] | (ordered.taps.connections_at[fed] > 0)] if len(fed) else np.array([root])
            worst = slots[supply.lossless_pa[slots].argmin()]
            source = 0.0 if supply.past_tank[worst] else origin_pa
            service = 0.0 if supply.past_tank[worst] else service_pa[slots].max()
            height, left = supply.height_pa[worst], supply.lossless_pa[worst]
            terms = {"static": source, "service": service, "devices": source - height - left, "height": height}
            budgets.append(
                {f"{name}_kpa": float(pa) / 1000 for name, pa in (terms | {"adjusted": left - service}).items()}
            )
        return budgets

    def _service_gradient(self, bore_m: Floats) -> Floats:
        """The maker's, or else Hazen-Williams'."""
        if (stated := service_gradient_pa_m(self._ordered.settings)) is not None:
            return np.full(len(bore_m), stated)
        bore_m = np.where(bore_m > 0, bore_m, 1.0)
        coefficient = np.maximum(
            self._ordered.by_slot(group.material.hazen_williams_c for group in self._ordered.groups), 1
        )
        return friction.hazen_williams(self._flow_m3_s / (np.pi * bore_m**2 / 4), bore_m, coefficient)
