"""From a network as it is drawn to one that is ordered from its origins."""

import numpy as np

from ...catalogue.systems import System
from ...config.settings import Settings, catalogue_of, pressure_pa
from ...config.views import HEIGHT_AXIS
from ...model.network import Network
from .drawn_pipes import gather_pipes
from .ordered_network import OrderedNetwork
from .placed_devices import place_devices
from .refusals import refuse_devices_in_rings, refuse_empty, refuse_joined_systems
from .slot_layout import walk_from_origins
from .taps import Taps

ASSUMED_PRESSURE_PA = 300e3  # at an origin for which nothing gives one


def order_network(network: Network, settings: Settings) -> OrderedNetwork:
    """Order a network from its origins. Raises `InputError` for one that cannot be sized."""
    refuse_empty(network)
    catalogue = catalogue_of(settings)
    pipes = gather_pipes(network, settings, catalogue)
    layout = walk_from_origins(network, pipes)
    devices = place_devices(network, pipes, layout, catalogue)

    is_pipe = layout.pipe >= 0
    group = np.where(is_pipe, pipes.group[layout.pipe], -1)
    is_hot = is_pipe & np.array([each.system == System.HOT for each in pipes.groups]).take(group)
    refuse_devices_in_rings(network, layout, devices)
    refuse_joined_systems(network, layout, devices, is_hot)

    return OrderedNetwork(
        network=network,
        settings=settings,
        catalogue=catalogue,
        drawn_pipes=pipes,
        tree=layout.tree,
        node=layout.node,
        xyz=layout.xyz,
        height_m=layout.xyz[:, HEIGHT_AXIS[network.view]],
        pipe=layout.pipe,
        is_pipe=is_pipe,
        length_m=np.where(is_pipe, pipes.length_m[layout.pipe], 0.0),
        group=group,
        is_hot=is_hot,
        ring=layout.ring,
        twin=layout.twin,
        closes_loop=layout.closes_loop,
        slot_of=layout.slot_of,
        roots=np.flatnonzero(layout.tree.parent < 0),
        taps=Taps(network.fixtures, layout.tree, layout.tap_slot_of, catalogue),
        origin_pa=[pressure_pa(settings) or origin.pressure_pa or ASSUMED_PRESSURE_PA for origin in network.origins],
        groups=pipes.groups,
        devices=devices.fed,
        devices_by_role=dict(devices.fed_by_role),
        return_devices=devices.on_returns,
        unconnected_devices=devices.unconnected,
    )
