"""`size` against EPANET opening and solving the same network once."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import plombercad
from benchmarks import epanet
from benchmarks.measure import Ratio, side_by_side
from benchmarks.networks import chain, irregular, looped
from plombercad.reports.water.epanet_model import epanet_model

_CASES = (
    ("10,000 pipes", partial(irregular, 10_000, 1200e3), 0.8),
    ("10,000 pipes, some enlarged", partial(irregular, 10_000, 720e3), 0.8),
    ("100,000 pipes", partial(irregular, 100_000, 1400e3), 1.0),
    ("100,000 pipes in one chain, nearly all enlarged", partial(chain, 100_000, 300e3), 1.0),
    ("10,000 pipes, 100 loops", partial(looped, 10_000, 100, 1400e3), 3.0),
)


def ratios(folder: Path) -> Iterator[Ratio]:
    model = folder / "model.inp"
    for name, build, target in _CASES:
        network = build()
        model.write_text(epanet_model(plombercad.size(network)))
        ours, theirs = side_by_side(partial(plombercad.size, network), partial(epanet.solve, model), rounds=31)
        yield Ratio(f"Engine, {name}", ours * 1000, theirs * 1000, "ms", target)
