"""Which nodes hang together: a union-find."""


class UnionFind:
    def __init__(self) -> None:
        self._leader: dict[int, int] = {}

    def find(self, node: int) -> int:
        """The lowest node of the piece that `node` is in."""
        leader = self._leader
        while (above := leader.get(node, node)) != node:
            leader[node] = leader.get(above, above)
            node = leader[node]
        return node

    def join(self, first: int, second: int) -> bool:
        """Returns False where they were one piece already."""
        low, high = sorted((self.find(first), self.find(second)))
        self._leader[high] = low
        return low != high
