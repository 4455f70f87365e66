"""Packing an edge list, and a whole `sixdeg path` on the result, beside one on a film database."""

import random
import statistics

from benchmarks._graphs import database
from benchmarks._measure import BIN, CACHE, Command, best_costs, cost, duration, table
from benchmarks.network import edge_list
from sixdeg import Database

QUERIES = 10


def main() -> None:
    chance = random.Random(1)
    films = database("course")
    actors = list(Database(films))
    rows = []
    for edges in (10_000_000, 100_000_000):
        packed = CACHE / f"edges-{edges}.sixdeg"
        packing = cost([BIN / "sixdeg", "pack", "--data", edge_list(edges), "-o", packed])
        times = []
        for _ in range(QUERIES):
            nodes = [str(chance.randrange(edges // 10)) for _ in range(2)]
            on_packed: Command = [BIN / "sixdeg", "path", *nodes, "--data", packed]
            pair = chance.sample(actors, 2)
            while not Database(films).chain(pair[0], pair[1]):
                pair = chance.sample(actors, 2)
            on_films: Command = [BIN / "sixdeg", "path", *pair, "--data", films]
            times.append([one.seconds for one in best_costs(on_packed, on_films)])
        size = f"{packed.stat().st_size / 1e6:,.0f} MB"
        queries = [duration(statistics.mean(column)) for column in zip(*times, strict=True)]
        rows.append(
            [f"{edges:,}", duration(packing.seconds), f"{packing.peak_mb:,.0f} MB", size, *queries]
        )
    table(["Edges", "`pack`", "Its peak", "File", "`path`", "`path` on `course`"], *rows)


if __name__ == "__main__":
    main()
