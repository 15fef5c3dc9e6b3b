"""The least-cost sizing of a plain tree as a mixed-integer programme, by scipy: an oracle, and a time to beat."""

import random
import time
from collections import defaultdict
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

import plombercad
from plombercad.core.catalogue.materials import materials
from plombercad.core.catalogue.systems import System
from plombercad.core.model.network import Fixture, Network, Origin, Pipe

PRICES = {
    f"pipe copper {size.name}": round(0.13 * ((size.outer_m or 0) * 1000) ** 1.4, 2)
    for size in materials()["copper"].sizes
}


def bush(pipes: int, seed: int, reach: int = 12) -> Network:
    """A random cold tree with a tap at every node, so that each pipe is a run; its pressure leaves many short.

    Each pipe starts from one of the last `reach` nodes.
    """
    rng = random.Random(seed)
    network = Network(nodes=[(0.0, 0.0, 0.0)], origins=[Origin(0)], name="bush")
    for node in range(1, pipes + 1):
        parent = rng.randrange(max(node - reach, 1), node) if node > 1 else 0
        x, y, z = network.nodes[parent]
        network.nodes.append((x + rng.uniform(-6, 6), y + rng.uniform(-6, 6), z + rng.uniform(-0.5, 0.8)))
        network.pipes.append(Pipe(parent, node))
        network.fixtures.append(
            Fixture(rng.choice(("basin", "bath", "shower", "sink", "wc")), network.nodes[node], {System.COLD: node})
        )
    path = plombercad.size(network, plombercad.Settings(pressure="50 bar")).to_dict()["critical_path"]
    highest_kpa = 9.81 * max(z for _, _, z in network.nodes)
    network.origins = [Origin(0, 1000 * (30 + highest_kpa + rng.uniform(0.25, 0.6) * path["pipes_kpa"]))]
    return network


def optimum(network: Network, gap: float = 1e-4, seconds: float = 120) -> tuple[float, float]:
    """Its price, and the seconds that the solver takes. It shares no code with the optimiser.

    Each loss comes from sizing the network with all its pipes locked at one size, and a reducer's from its coefficient.
    """
    sizes, ample = materials()["copper"].sizes, plombercad.Settings(pressure="500 bar")
    sized = plombercad.size(network, ample)
    pipes, result = sized.to_dict()["pipes"], sized.to_dict()
    in_line = sized.schedule.solution.fittings.in_line[1:].tolist()
    losses = []
    for size in sizes:
        locked = Network(
            **vars(network) | {"pipes": [p._replace(spec=p.spec._replace(size=size.name)) for p in network.pipes]}
        )
        losses.append(plombercad.size(locked, ample).to_dict()["pipes"])
    feeder = {pipe["end_node"]: number for number, pipe in enumerate(pipes)}
    required = {fixture["nodes"]["cold"]: fixture["required_kpa"] for fixture in result["fixtures"]}
    columns: dict[object, int] = defaultdict(lambda: len(columns))
    rows: list[tuple[dict[object, float], float, float]] = []
    cost, origin_kpa = dict[object, float](), (network.origins[0].pressure_pa or 0) / 1000
    for n, pipe in enumerate(pipes):
        above = feeder.get(pipe["start_node"])
        own = [k for k, size in enumerate(sizes) if size.bore_m * 1000 >= pipe["inner_diameter_mm"] - 1e-6]
        theirs = [] if above is None else [k for k in range(len(sizes)) if ("size", above, k) in cost]
        cost |= {("size", n, k): PRICES[f"pipe copper {sizes[k].name}"] * pipe["length_m"] for k in own}
        rows.append(({("size", n, k): 1 for k in own}, 1, 1))
        lost: dict[object, float] = {("size", n, k): -losses[k][n]["loss_kpa"] for k in own}
        for k in own if theirs else ():
            rows.append(
                ({("size", n, j): 1 for j in own if j >= k} | {("size", above, j): -1 for j in theirs if j >= k}, -1, 0)
            )
            if in_line[n]:
                rows.append(
                    (
                        {("reducer", n, k): 1, ("size", n, k): -1} | ({("size", above, k): 1} if k in theirs else {}),
                        0,
                        2,
                    )
                )
                lost["reducer", n, k] = -0.4 * losses[k][n]["velocity_m_s"] ** 2 / 2
        rows.append((lost | {("lost", n): 1} | ({} if above is None else {("lost", above): -1}), 0, 0))
        rows.append(({("lost", n): 1}, 0, origin_kpa - 9.80665 * pipe["end"][2] - required[pipe["end_node"]]))
    entries = [(value, row, columns[key]) for row, (terms, _, _) in enumerate(rows) for key, value in terms.items()]
    values, *places = zip(*entries, strict=True)
    keys: list[Any] = list(columns)
    start = time.perf_counter()
    found = milp(
        [cost.get(key, 0.0) for key in keys],
        integrality=[key[0] == "size" for key in keys],
        bounds=Bounds(0, [np.inf if key[0] == "lost" else 1 for key in keys]),
        constraints=LinearConstraint(coo_array((values, places)), [row[1] for row in rows], [row[2] for row in rows]),
        options={"mip_rel_gap": gap, "time_limit": seconds},
    )
    return float(found.fun), time.perf_counter() - start
