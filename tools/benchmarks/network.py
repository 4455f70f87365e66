"""Loading an edge list of 10M edges among 1M nodes, beside NetworKit's reader."""

import numpy as np

from benchmarks._measure import CACHE, duration, seconds, table
from sixdeg import Network

NODES, EDGES, ROUNDS = 1_000_000, 10_000_000, 3


def main() -> None:
    import networkit
    import pyarrow
    from pyarrow import csv

    path = CACHE / "edges.txt"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        chance = np.random.default_rng(1)
        ends = [np.sort(chance.integers(NODES, size=EDGES)), chance.integers(NODES, size=EDGES)]
        options = csv.WriteOptions(include_header=False, delimiter="\t")
        csv.write_csv(pyarrow.table(ends, ["from", "to"]), path, options)
    read = networkit.graphio.EdgeListReader("\t", 0).read
    assert len(Network(path).neighbours("5")) == read(str(path)).degree(5)
    ours = min(seconds(lambda: Network(path)) for _ in range(ROUNDS))
    theirs = min(seconds(lambda: read(str(path))) for _ in range(ROUNDS))
    table(
        ["sixdeg", "NetworKit", "Ratio"], [duration(ours), duration(theirs), f"{theirs / ours:.1f}"]
    )


if __name__ == "__main__":
    main()
