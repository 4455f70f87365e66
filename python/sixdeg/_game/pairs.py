"""Pairs of people whom a player would know."""

import datetime
import functools
import random
from typing import Any, NamedTuple

from sixdeg._errors import DataError
from sixdeg._query.database import Database
from sixdeg._query.graph import Graph

#: Among the well known, few pairs are as far as three degrees apart.
_TRIES = 2000
#: How many of the people with the most links are looked at.
_CANDIDATES = 3000
#: Players know the actors of the last this many years of the data.
_RECENT_YEARS = 30


class Difficulty(NamedTuple):
    """How far apart a pair should be, and among how many of the best known it is picked."""

    degrees: int
    among: int


DIFFICULTIES = {"easy": Difficulty(2, 50), "medium": Difficulty(2, 250), "hard": Difficulty(3, 700)}


def today() -> datetime.date:
    """The day in UTC, so that it is the same for everyone."""
    return datetime.datetime.now(datetime.timezone.utc).date()


def kevin_bacon(graph: Graph[Any]) -> str | None:
    """His name in the data, if he is there. Of namesakes, it is the best known."""
    names = [
        name + numeral
        for name in ("Kevin Bacon", "Bacon, Kevin")
        for numeral in ("", " (I)", " (II)")
    ]
    found = graph.best_known(1, among=[name for name in names if name in graph])
    return found[0].name if found else None


class Pairs:
    """Picks pairs from one graph. The same seed and the same data give the same pair."""

    def __init__(self, graph: Graph[Any]) -> None:
        self._graph = graph

    @functools.cached_property
    def _best_known(self) -> list[str]:
        """Best known first. By credits alone, the bit players of the 1930s would lead."""
        graph = self._graph
        count = min(_CANDIDATES, max(20, len(graph) // 4))
        people = [one.name for one in graph.best_known(count)]
        if isinstance(graph, Database):
            years = {one: [year for _, year in graph.credits(one) if year] for one in people}
            latest = max((max(own) for own in years.values() if own), default=0)
            people.sort(key=lambda one: -sum(year > latest - _RECENT_YEARS for year in years[one]))
        return people

    def of_the_day(self, day: datetime.date, difficulty: str) -> tuple[str, str]:
        """The pair that everyone with this data gets on a day."""
        return self.pick(random.Random(f"{day} {difficulty}"), difficulty)

    def pick(
        self, chance: random.Random, difficulty: str, target: str | None = None
    ) -> tuple[str, str]:
        """Two people with a chain between them, as near the difficulty as is soon found.

        Raises:
            DataError: If no two of the best known have a chain.
        """
        wanted = DIFFICULTIES[difficulty]
        people = self._best_known[: wanted.among]

        def anyone() -> str:
            # Only `random` itself is promised to give the same numbers in every Python.
            return people[int(chance.random() * len(people))]

        best = None
        for _ in range(_TRIES if people else 0):
            chain = self._graph.chain(anyone(), target or anyone())
            if chain and chain.degrees:
                miss = abs(chain.degrees - wanted.degrees), -chain.degrees
                if best is None or miss < best[0]:
                    best = miss, (chain.source, chain.target)
                if chain.degrees == wanted.degrees:
                    break
        if best is None:
            raise DataError("No two well-known people in this data have a chain. Name two who do.")
        return best[1]
