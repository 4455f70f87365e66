"""Pairs of people who are worth showing."""

import random
from typing import Any

from sixdeg._graph import Graph
from sixdeg.web._shapes import Pair

_TRIES = 20
#: The best known of this many is picked, since a person taken at random is usually obscure.
_AMONG = 300


def _well_known(graph: Graph[Any], chance: random.Random) -> str:
    core, size = graph._core, len(graph)
    places = chance.sample(range(size), min(_AMONG, -(-size // 30)))
    names: list[str] = [core.names(place, place + 1)[0] for place in places]
    return max(names, key=lambda name: core.degree(graph._person(name)))


def random_pair(graph: Graph[Any], chance: random.Random, target: str | None = None) -> Pair:
    """Two people with a chain of at least two links between them, if that is soon found."""
    best: tuple[int, Pair] | None = None
    for _ in range(_TRIES):
        pair = Pair(source=_well_known(graph, chance), target=target or _well_known(graph, chance))
        chain = graph.chain(pair["source"], pair["target"])
        merit = min(2, chain.degrees) if chain else 0
        if best is None or merit > best[0]:
            best = merit, pair
        if merit == 2:
            break
    assert best
    return best[1]


def example(graph: Graph[Any]) -> Pair:
    """The same pair each time, with Kevin Bacon in it if he is there."""
    bacon = (name for name in ("Kevin Bacon", "Bacon, Kevin", "Kevin Bacon (I)") if name in graph)
    return random_pair(graph, random.Random(0), next(bacon, None))
