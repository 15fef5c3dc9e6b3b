"""Put valves, meters, pumps and the like in their pipes.

A draughtsman lays such a symbol over the line, or in a break of it. The breaks are bridged by now,
so each device takes one node on the likeliest pipe that touches it.
"""

from ..graph.proximity import NearPipe
from ..graph.state import INLINE_ROLES, AttachedDevice, TopologyState


def attach_inline_devices(state: TopologyState) -> None:
    """Add each inline device to the state. One that touches no pipe is added with no port."""
    symbols = state.with_role(*INLINE_ROLES)
    likeliest: dict[int, NearPipe] = {}
    for near in state.around(symbols).pipes_near(state.graph):
        if state.touches(symbols[near.symbol], near.distance_m):
            likeliest.setdefault(near.symbol, near)
    nodes = state.graph.cut_each({index: near.place for index, near in likeliest.items()})
    for index, symbol in enumerate(symbols):
        if index in nodes:
            state.warn_if_between_storeys(symbol, likeliest[index])
            state.devices.append(AttachedDevice(symbol, [nodes[index]]))
        else:
            state.devices.append(AttachedDevice(symbol, []))
