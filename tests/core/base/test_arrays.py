import numpy as np
import pytest

from plombercad.core.base.arrays import Ranges, distinct, grouped, grouped_in_rows, grouped_pairs, sorting_order


@pytest.mark.parametrize("count", [1, 50, 2001, 4096, 70_001])
def test_the_maxima_of_ranges_are_those_of_their_slices(count):
    chance = np.random.default_rng(count)
    values = chance.random(count)
    start = np.append(chance.integers(0, count, 300), 0)
    lengths = np.append(2 ** chance.uniform(0, 17, 300), count).astype(int)
    stop = np.minimum(start + lengths, count)
    expected = [values[first:last].max() for first, last in zip(start, stop, strict=True)]
    assert Ranges(start, stop, count).maxima(values).tolist() == expected


@pytest.mark.parametrize("keys", ["", "a", "aabbbaac"])
def test_keys_in_rows_are_grouped_as_any_others(keys):
    different, places = grouped_in_rows(keys)
    assert [different[place] for place in places] == list(keys)
    assert different == grouped(keys)[0] == list(dict.fromkeys(keys))


@pytest.mark.parametrize(("count", "most"), [(0, 1), (1, 1), (500, 20), (500, 2**62)])
def test_sorting_agrees_with_numpy(count, most):
    keys = np.random.default_rng(count).integers(0, most, count)
    assert sorting_order(keys).tolist() == np.argsort(keys, kind="stable").tolist()
    assert distinct(keys).tolist() == np.unique(keys).tolist()


@pytest.mark.parametrize(("letters", "digits"), [("", ""), ("abbac", "11211")])
def test_only_the_pairs_that_occur_are_listed(letters, digits):
    pairs, places = grouped_pairs(grouped(letters), grouped(digits))
    assert [pairs[place] for place in places] == list(zip(letters, digits, strict=True))
    assert len(pairs) == len(set(zip(letters, digits, strict=True)))
