"""A sized network as an EPANET model, solved by the real EPANET that WNTR ships."""

import math
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import Any

from wntr.epanet.toolkit import ENepanet

from plombercad.core.base.units import LENGTH_M, PA_PER_M_WATER
from plombercad.core.catalogue.materials import materials

_PRESSURE, _FLOW = 11, 8  # EN_PRESSURE, EN_FLOW


def write_model(result: dict[str, Any], target: Path) -> None:
    """From the result JSON of a plan with one origin, with Hazen-Williams friction and devices that lose nothing.

    Design flows do not add up at a tee, so each node's demand is what makes its pipes carry theirs.
    """
    scale, demand = LENGTH_M[result["units"]], defaultdict[str, float](float)
    links, feeder = [], {}
    for pipe in result["pipes"]:
        feeder[pipe["end_node"]] = pipe["start_node"]
        demand[pipe["end_node"]] += pipe["flow_l_s"]
        demand[pipe["start_node"]] -= pipe["flow_l_s"]
        length, wall = (
            pipe["length_m"] + pipe["equivalent_length_m"],
            materials()[pipe["material"]].hazen_williams_c,
        )
        links.append(
            f"{pipe['id']} {pipe['start_node']} {pipe['end_node']} {length} {pipe['inner_diameter_mm']} {wall}"
        )
    # A heater is two nodes that no pipe feeds, at the place of its inlet.
    nodes, last_at = result["nodes"], dict[tuple[float, ...], str]()
    for node in nodes:
        place = tuple(node["position"])
        if last_at and node["id"] not in feeder:
            inlet = min(last_at, key=partial(math.dist, place)) if place not in last_at else place
            links.append(f"H{node['id']} {last_at[inlet]} {node['id']} 0.01 100 150")
        last_at[place] = node["id"]
    head = nodes[0]["position"][2] * scale + result["origins"][0]["pressure_kpa"] * 1000 / PA_PER_M_WATER
    junctions = [f"{node['id']} {node['position'][2] * scale} {demand[node['id']]:.6f}" for node in nodes[1:]]
    sections = ("[JUNCTIONS]", *junctions, "[RESERVOIRS]", f"{nodes[0]['id']} {head}", "[PIPES]", *links)
    target.write_text("\n".join((*sections, "[OPTIONS]", "UNITS LPS", "HEADLOSS H-W", "[END]\n")))


def solve(model: Path, nodes: tuple[str, ...] = (), links: tuple[str, ...] = ()) -> dict[str, float]:
    """Open the model and solve it once. Returns the pressure at these nodes in kPa, and these links' flows in L/s."""
    epanet = ENepanet(version=2.2)
    epanet.ENopen(str(model), str(model.with_suffix(".rpt")), "")
    epanet.ENopenH()
    epanet.ENinitH(0)
    epanet.ENrunH()
    found = {n: epanet.ENgetnodevalue(epanet.ENgetnodeindex(n), _PRESSURE) * PA_PER_M_WATER / 1000 for n in nodes}
    found |= {link: epanet.ENgetlinkvalue(epanet.ENgetlinkindex(link), _FLOW) for link in links}
    epanet.ENcloseH()
    epanet.ENclose()
    return found
