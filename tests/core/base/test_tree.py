"""The walk, against a plain union of pieces."""

import random

import numpy as np
import pytest

from plombercad.core.base.tree import walk
from plombercad.core.base.union_find import UnionFind


@pytest.mark.parametrize("seed", range(300))
def test_any_graph_is_walked_or_found_to_be_no_forest(seed):
    rng = random.Random(seed)
    count = rng.randint(2, 12)
    links = [rng.sample(range(count), 2) for _ in range(rng.randint(1, count))]
    links = list({frozenset(link): link for link in links}.values())
    roots, pieces = rng.sample(sorted({n for link in links for n in link}), rng.randint(1, 2)), UnionFind()
    closing = [link for link in links if not pieces.join(*link)]
    fed = {pieces.find(root) for root in roots}
    if len(fed) < len(roots) or any(pieces.find(link[0]) in fed for link in closing):
        assert walk(count, *np.array(links).T, roots) is None
        return
    tree, node, link = walk(count, *np.array(links).T, roots)
    assert sorted(node) == [n for n in range(count) if pieces.find(n) in fed] and list(node[tree.parent < 0]) == roots
    for slot in np.flatnonzero(tree.parent >= 0):
        assert set(links[link[slot]]) == {node[slot], node[tree.parent[slot]]}
        assert tree.parent[slot] < slot < tree.stop[slot] <= tree.stop[tree.parent[slot]]
