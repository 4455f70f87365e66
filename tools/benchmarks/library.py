"""Loading 10M pairs from NumPy, and everyone's degrees, beside igraph, NetworKit and SciPy."""

import functools
import statistics
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks._measure import duration, seconds, table
from sixdeg import Network

PAIRS = 10_000_000
NODES = PAIRS // 10


def shapes() -> dict[str, Any]:
    """Ends that are picked evenly, and ends of which a few are hubs."""
    chance = np.random.default_rng(1)
    skewed = (NODES * chance.random((PAIRS, 2)) ** 3).astype(np.int64)
    return {
        "even": chance.integers(NODES, size=(PAIRS, 2)),
        "hubs": chance.permutation(NODES)[skewed],
    }


def loading(pairs: Any, directed: bool) -> list[str]:  # noqa: ANN401
    """The peers get their ids ready numbered, and NetworKit its columns ready converted."""
    import igraph
    import networkit

    columns = tuple(pairs.T.astype(np.uint64, order="C"))
    loaders: list[Callable[[], object]] = [
        lambda: Network.from_edges(pairs, directed=directed),
        lambda: igraph.Graph(NODES, pairs, directed=directed),
        lambda: networkit.Graph(NODES, directed=directed).addEdges(columns),
    ]
    ours, *peers = map(seconds, loaders)
    return [duration(ours), *(f"{duration(peer)}: {peer / ours:.1f}x" for peer in peers)]


def degrees(pairs: Any, directed: bool) -> list[str]:  # noqa: ANN401
    """SciPy gets both directions stored, so that it need not transpose in each call."""
    from scipy import sparse
    from scipy.sparse import csgraph

    ends = pairs.T if directed else np.hstack([pairs.T, pairs.T[::-1]])
    matrix = sparse.csr_matrix((np.ones(ends.shape[1]), ends.astype(np.int32)), (NODES, NODES))
    network = Network.from_edges(pairs, directed=directed, nodetype=int)
    sources = pairs[:5, 0].tolist()
    searches: list[Callable[[int], object]] = [
        network.degrees_from,
        lambda source: csgraph.dijkstra(matrix, indices=source, unweighted=True),
        lambda source: csgraph.breadth_first_order(matrix, source, return_predecessors=False),
    ]
    ours, *peers = (
        statistics.mean(seconds(functools.partial(search, source)) for source in sources)
        for search in searches
    )
    exact = np.nan_to_num(csgraph.dijkstra(matrix, indices=sources[0], unweighted=True), posinf=-1)
    assert (exact[list(network)] == np.asarray(network.degrees_from(sources[0]))).all()
    return [duration(ours), *(f"{duration(peer)}: {peer / ours:.1f}x" for peer in peers)]


def main() -> None:
    loads, searches = [], []
    for shape, pairs in shapes().items():
        loads.append([shape, *loading(pairs, directed=False)])
        for directed in (False, True):
            name = f"{shape}, directed" if directed else shape
            searches.append([name, *degrees(pairs, directed)])
    table(["Graph", "`from_edges`", "igraph", "NetworKit"], *loads)
    table(["Graph", "`degrees_from`", "SciPy `dijkstra`", "SciPy `breadth_first_order`"], *searches)


if __name__ == "__main__":
    main()
