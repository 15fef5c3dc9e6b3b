"""From a network as it is drawn to one that is ordered from its origins."""

from collections.abc import Collection

import numpy as np

from ...catalogue.systems import System
from ...config.settings import Settings, catalogue_of
from ...config.views import HEIGHT_AXIS
from ...model.network import Network
from .drawn_pipes import gather_pipes
from .ordered_network import OrderedNetwork
from .placed_devices import DevicePlacement
from .refusals import refuse_empty, refuse_joined_systems, refuse_shut_branches
from .slot_layout import walk_from_origins
from .supplies import find_supplies
from .taps import Taps


def order_network(network: Network, settings: Settings, idle_links: Collection[int] = ()) -> OrderedNetwork:
    """Order a network from its origins. Raises `InputError` for one that cannot be sized.

    `idle_links` are the links of meshes through which the tree should not lead to taps, as they carry no water.
    """
    refuse_empty(network)
    catalogue = catalogue_of(settings)
    pipes = gather_pipes(network, settings, catalogue)
    layout = walk_from_origins(network, pipes, find_supplies(network, settings, catalogue), catalogue, idle_links)
    devices = DevicePlacement(network, pipes, layout, catalogue)

    is_pipe = layout.pipe >= 0
    group = np.where(is_pipe, pipes.group[layout.pipe], -1)
    is_hot = is_pipe & np.array([each.system == System.HOT for each in pipes.groups]).take(group)
    refuse_joined_systems(network, layout, devices, is_hot)
    taps = Taps(network.fixtures, layout.tree, layout.tap_slot_of, catalogue)
    refuse_shut_branches(network, layout, devices, taps.served)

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
        taps=taps,
        supplies=layout.supplies,
        meshes=layout.meshes,
        slot_of_link=layout.slot_of_link,
        groups=pipes.groups,
        placement=devices,
        return_devices=devices.on_returns,
        unconnected_devices=devices.unconnected,
    )
