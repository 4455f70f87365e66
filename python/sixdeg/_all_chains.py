"""Every shortest chain between two people, counted without being listed."""

import itertools
import numbers
from collections.abc import Iterator
from typing import NoReturn

from sixdeg import _arguments, _core
from sixdeg._chain import Chain, chain_from, path_object
from sixdeg._errors import ArgumentError, SixdegError
from sixdeg._query.nodes import Person

#: At each distance from the source, the nodes on a shortest chain and their links to the next.
Levels = list[list[tuple[int, list[int]]]]
#: How many chains are listed unless a caller says.
LISTED = 20
_DRAWN = 5


class NoSuchChainError(SixdegError, IndexError):
    """An index is past the last chain."""


class AllChains:
    """The shortest chains in canonical order, each made only when it is asked for.

    Iterate or index it. The first is the one that `chain` gives. It is false if there is none.

    Attributes:
        count: How many there are, which may be far too many to list.
        degrees: The length of each; `None` if there is none.
    """

    def __init__(self, core: _core.Graph, source: Person, target: Person, levels: Levels) -> None:
        self.source, self.target = source, target
        self._core, self._levels = core, levels
        # For each node, the number of ways from it to the target.
        ways = [[1]] * bool(levels)
        for level in levels[-2::-1]:
            ways.append([sum(ways[-1][place] for place in following) for _, following in level])
        self._ways = ways[::-1]
        self.count: int = self._ways[0][0] if levels else 0
        self.degrees = (len(levels) - 1) // core.layers if levels else None

    def __bool__(self) -> bool:
        return self.count > 0

    def __repr__(self) -> str:
        return f"<AllChains {self.source!r} to {self.target!r}: {count_text(self.count)}>"

    def _repr_html_(self) -> str:
        from sixdeg._query import notebook

        drawn = [notebook.chain(one.source, one.links) for one in itertools.islice(self, _DRAWN)]
        count = f"Shortest chains from {self.source} to {self.target}: {count_text(self.count)}"
        return "".join(drawn) + notebook.remark(count)

    def __reduce__(self) -> NoReturn:
        raise ArgumentError("AllChains cannot be pickled or copied. Take the chains that you need.")

    def __iter__(self) -> Iterator[Chain]:
        return map(self.__getitem__, range(self.count))

    def __getitem__(self, index: int) -> Chain:
        if not isinstance(index, numbers.Integral):
            raise ArgumentError(
                "Index chains by a whole number. For several, use itertools.islice."
            )
        if not -self.count <= index < self.count:
            raise NoSuchChainError(f"There is no such chain: they number {count_text(self.count)}.")
        index = int(index) % self.count
        nodes, place = [], 0
        for depth in range(1, len(self._levels)):
            for place in self._levels[depth - 1][place][1]:  # noqa: B020
                if index < self._ways[depth][place]:
                    break
                index -= self._ways[depth][place]
            nodes.append(self._levels[depth][place][0])
        core = self._core
        if core.layers == 1:
            return chain_from(self.source, [(None, core.name(person)) for person in nodes])
        pairs = zip(nodes[::2], nodes[1::2], strict=True)
        return chain_from(self.source, [(core.title(f), core.name(actor)) for f, actor in pairs])

    def to_dict(self, limit: int = LISTED, offset: int = 0) -> dict[str, object]:
        """The object that `sixdeg path --all --format json` prints, with some of the chains."""
        most = _arguments.limit(limit, "limit")
        if not isinstance(offset, numbers.Integral) or offset < 0:
            raise ArgumentError("offset must be a whole number, 0 or more.")
        listed = [self[n].to_dict()["links"] for n in range(self.count)[offset:][:most]]
        first = path_object(self.source, self.target, self[0] if self else None)
        return first | {"count": self.count, "chains": listed}


def count_text(count: int) -> str:
    """A count of chains. Python refuses to print a number of over 4,300 digits."""
    return f"{count:,}" if count < 10**100 else f"over 10^{int((count.bit_length() - 1) * 0.30102)}"
