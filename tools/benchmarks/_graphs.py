"""The databases that benchmarks run on, and the same graphs as other libraries take them."""

import argparse
import random
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks._measure import CACHE, ROOT
from generate import course_database
from sixdeg import Database, _core
from sixdeg._query.graph import paged

NAMES = ("wikipedia", "princeton", "course", "weak-ties", "course-x10")


def chosen(description: str | None, default: tuple[str, ...] = NAMES) -> dict[str, Path]:
    """The databases named on the command line. The real ones are left out where they are absent."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", metavar="DATABASE", help=", ".join(NAMES))
    paths = {name: database(name) for name in parser.parse_args().names or default}
    return {name: path for name, path in paths.items() if path.exists()}


def database(name: str) -> Path:
    if name == "weak-ties":
        return course_database.generate(CACHE / name, shape=course_database.WEAK_TIES)
    if name.startswith("course"):
        scale = 10 if name == "course-x10" else 1
        return course_database.generate(CACHE / f"course-{scale}", scale)
    return ROOT.parent / "shared" / "databases" / name


def random_pairs(names: list[str], count: int) -> list[tuple[str, str]]:
    chance = random.Random(1)
    return [(chance.choice(names), chance.choice(names)) for _ in range(count)]


class Edges(NamedTuple):
    """Actors are numbered in stored order, and films after them."""

    nodes: int
    actors: Any
    films: Any

    @classmethod
    def of(cls, db: Database) -> "Edges":
        actors = {name: number for number, name in enumerate(db.names())}
        films: dict[Any, int] = {film: n for n, film in enumerate(db.films(), len(actors))}
        rows = paged(_core.Credits(db._core).rows)
        ends = np.fromiter(((actors[r[0]], films[r[1:3]]) for r in rows), np.dtype((np.int64, 2)))
        return cls(len(actors) + len(films), ends[:, 0].copy(), ends[:, 1].copy())

    def networkit(self) -> Any:  # noqa: ANN401
        import networkit

        graph = networkit.Graph(self.nodes)
        graph.addEdges((self.actors.astype(np.uint64), self.films.astype(np.uint64)))
        return graph

    def matrix(self) -> Any:  # noqa: ANN401
        """Both directions are stored, with the types that SciPy's searches use unconverted."""
        from scipy import sparse

        ends = np.array([self.actors, self.films], np.int32)
        both = tuple(np.hstack([ends, ends[::-1]]))
        return sparse.csr_matrix((np.ones(len(both[0])), both), shape=(self.nodes, self.nodes))
