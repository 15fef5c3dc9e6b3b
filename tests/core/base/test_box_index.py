import numpy as np
import pytest

from plombercad.core.base.box_index import BoxIndex


@pytest.mark.parametrize("count", [0, 1, 4, 5, 17, 300])
def test_overlaps_match_a_search_of_all_pairs(count):
    rng = np.random.default_rng(count)
    low, asked = rng.uniform(0, 10, (count, 3)), rng.uniform(0, 10, (50, 3))
    high = low + rng.exponential(1, (count, 3))
    expected = np.nonzero(((asked[:, None] <= high) & (asked[:, None] + 2 >= low)).all(axis=2))
    assert sorted(zip(*BoxIndex(low, high).overlaps(asked, asked + 2), strict=True)) == sorted(
        zip(*expected, strict=True)
    )
