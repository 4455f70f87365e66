"""The top 100 centers, beside NetworKit's `TopCloseness` and brute force where those can finish."""

from collections.abc import Iterator
from functools import partial

from benchmarks._graphs import chosen
from benchmarks._measure import duration, seconds, table
from sixdeg import Database

TOP = 100


def co_stars(db: Database) -> Iterator[tuple[int, int]]:
    numbers = {name: number for number, name in enumerate(db.names())}
    for film in db.films():
        cast = [numbers[name] for name in db.cast(film)]
        yield from ((a, b) for a in cast for b in cast if a < b)


def by_networkit(db: Database) -> float:
    """Only its search is timed, on the largest component of the graph of co-stars."""
    import networkit

    graph = networkit.Graph(len(db))
    for edge in set(co_stars(db)):
        graph.addEdge(*edge)
    largest = networkit.components.ConnectedComponents.extractLargestConnectedComponent(graph, True)
    return seconds(networkit.centrality.TopCloseness(largest, TOP).run)


def main() -> None:
    rows = []
    for name, path in chosen(__doc__, ("wikipedia", "course")).items():
        db = Database(path)
        row = [name, duration(seconds(partial(db.centers, TOP))), "", ""]
        if name == "wikipedia":
            everyone = list(map(db.distances, db.names()))
            least = min(one.unreachable for one in everyone)
            best = sorted((t for t in everyone if t.unreachable == least), key=lambda t: t.average)
            assert db.centers(TOP) == [(one.source, one.average) for one in best[:TOP]]
            row[2:] = duration(by_networkit(db)), "the same"
        rows.append(row)
    table(["Database", "`db.centers(100)`", "NetworKit", "Brute force"], *rows)


if __name__ == "__main__":
    main()
