"""A query on an edge list, beside Polars' `read_csv` and SciPy's `tocsr`, as whole processes."""

import sys
from pathlib import Path

import numpy as np

from benchmarks._measure import BIN, CACHE, Command, best_costs, duration, table
from sixdeg import Network

PEER = """
import sys, numpy, polars, scipy.sparse
one, other = polars.read_csv(sys.argv[1], separator="\\t", has_header=False).to_numpy().T
nodes = max(one.max(), other.max()) + 1
ends = numpy.concatenate([one, other]), numpy.concatenate([other, one])
scipy.sparse.coo_array((numpy.ones(len(ends[0]), bool), ends), (nodes, nodes)).tocsr()
"""


def edge_list(edges: int) -> Path:
    """Random edges among a tenth as many nodes, in no order."""
    import polars

    path = CACHE / f"edges-{edges}.txt"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        ends = np.random.default_rng(1).integers(edges // 10, size=(edges, 2))
        polars.DataFrame(ends).write_csv(path, separator="\t", include_header=False)
    return path


def main() -> None:
    rows = []
    for edges in (1_000_000, 10_000_000):
        path = edge_list(edges)
        ends = np.loadtxt(path, dtype=int)
        neighbours = {*ends[ends[:, 0] == 5, 1], *ends[ends[:, 1] == 5, 0]} - {5}
        assert set(map(int, Network(path).neighbours("5"))) == neighbours
        query: Command = [BIN / "sixdeg", "path", "5", "7", "--data", path]
        ours, peer = best_costs(query, [sys.executable, "-c", PEER, path])
        times = duration(ours.seconds), duration(peer.seconds)
        rows.append(
            [f"{edges:,}", *times, f"{peer.seconds / ours.seconds:.1f}", f"{ours.peak_mb:.0f} MB"]
        )
    table(["Edges", "`sixdeg path`", "Polars and SciPy", "Times faster", "Peak"], *rows)


if __name__ == "__main__":
    main()
