"""The network of one pipe that each calculator sizes, so that none can disagree with a whole drawing."""

from ..catalogue.appliance_overrides import ApplianceOverrides
from ..catalogue.systems import SUPPLY_SYSTEMS, System, choose_system
from ..model.network import Fixture, ListedSection, Network, Origin, Pipe, PipeSpec
from .forms import Given

AMPLE_PA = 1e8  # so that no pipe is enlarged for a pressure that nobody gave
LOSSLESS_SPEC = PipeSpec(bore_m=2.0)  # for a pipe that only has to be there
START_NODE = 0
END_NODE = 1


def one_pipe_network(given: Given, spec: PipeSpec, listed: ListedSection, pressure_pa: float = AMPLE_PA) -> Network:
    """A pipe of the system that is given, from an origin at A to B. It has no fixture yet."""
    system = choose_system("system", given.get("system", System.COLD), SUPPLY_SYSTEMS)
    return Network(
        nodes=[(0, 0, 0), (1, 0, 0)],
        pipes=[Pipe(START_NODE, END_NODE, system, spec, listed=listed)],
        origins=[Origin(START_NODE, pressure_pa)],
        has_geometry=False,
        node_names=["A", "B"],
    )


def add_cold_supply(network: Network) -> None:
    """Lay a cold pipe beside a hot one, as a mixer only gives each side its share where it has both."""
    start = len(network.nodes)
    network.nodes += [(0, 1, 0), (1, 1, 0)]
    network.node_names += ["C", "D"]
    network.pipes.append(Pipe(start, start + 1, System.COLD, LOSSLESS_SPEC, listed=ListedSection("C–D", 1.0)))
    network.origins.append(Origin(start, AMPLE_PA))


def add_fixture(network: Network, kind: str, stated: ApplianceOverrides) -> None:
    """Add a fixture that is connected to the end of each pipe."""
    connections = {pipe.system: pipe.end for pipe in network.pipes}
    network.fixtures.append(Fixture(kind, network.nodes[END_NODE], connections, stated))
