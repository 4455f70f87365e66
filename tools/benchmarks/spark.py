"""Pair queries on the course-sized graph, beside the algorithm that sends every node every round.

It draws docs/spark-rounds.svg.
"""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f

from benchmarks._graphs import database, random_pairs
from benchmarks._measure import CACHE, ROOT, duration, table
from sixdeg import Database, sources
from sixdeg.spark import Round, SparkGraph
from sixdeg.spark._cluster import Checkpoints, shuffled_bytes
from sixdeg.spark._session import quiet_session

#: Seconds and bytes shuffled.
Cost = tuple[float, int]


def adjacency_lists(credits: DataFrame) -> DataFrame:
    film = f.concat_ws("\0", "title", "year")
    rows = credits.select(f.col("actor").alias("node"), film.alias("link"))
    both = rows.union(rows.select("link", "node"))
    return both.groupBy("node").agg(f.collect_list("link").alias("links")).persist()


def plain(spark: SparkSession, lists: DataFrame, source: str, target: str) -> list[Cost]:
    """Grey nodes send their neighbours a distance, and every node sends itself with its list."""
    checkpoints, costs = Checkpoints(spark), list[Cost]()
    nodes = lists.withColumn("distance", f.when(f.col("node") == source, 0))
    while (
        not costs or nodes.where((f.col("node") == target) & nodes.distance.isNotNull()).isEmpty()
    ):
        start, before, depth = time.monotonic(), shuffled_bytes(spark), len(costs)
        grey = nodes.where(nodes.distance == depth)
        sent = grey.select(f.explode("links").alias("node"), f.lit(depth + 1).alias("distance"))
        merged = nodes.unionByName(sent, allowMissingColumns=True).groupBy("node")
        links = f.first("links", ignorenulls=True).alias("links")
        old, nodes = nodes, checkpoints.cut(merged.agg(links, f.min("distance").alias("distance")))
        checkpoints.release(old)
        costs.append((time.monotonic() - start, shuffled_bytes(spark) - before))
    checkpoints.release_all()
    return costs


def draw(series: dict[str, list[Cost]]) -> None:
    import matplotlib

    matplotlib.use("svg")
    from matplotlib import pyplot

    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "sixdeg"})
    figure, axes = pyplot.subplots(1, 2, figsize=(8, 3), layout="constrained")
    for place, (plot, label) in enumerate(zip(axes, ("Seconds", "Bytes shuffled"), strict=True)):
        for name, costs in series.items():
            plot.plot(range(1, len(costs) + 1), [cost[place] for cost in costs], "o-", label=name)
        plot.set(xlabel="Round", title=label, yscale="log" if place else "linear")
    axes[0].set_ylim(bottom=0)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    figure.savefig(ROOT / "docs/spark-rounds.svg", metadata={"Date": None, "Creator": None})


class Run(NamedTuple):
    """What preparing cost, and each pair's total and its rounds."""

    preparing: Cost
    pairs: list[Cost]
    rounds: list[list[Cost]]


@contextmanager
def metered(spark: SparkSession, costs: list[Cost]) -> Iterator[None]:
    start, before = time.monotonic(), shuffled_bytes(spark)
    yield
    costs.append((time.monotonic() - start, shuffled_bytes(spark) - before))


def ours(spark: SparkSession, file: Path, pairs: list[tuple[str, str]]) -> Run:
    db = Database(database("course"))
    costs: list[Cost] = []
    with metered(spark, costs):
        graph = SparkGraph(spark, file)
    rounds: list[Round] = []
    for number, pair in enumerate(pairs, 1):
        # Tracing costs a little, so it is kept for a pair that is not reported.
        trace = rounds.append if number == 3 else None
        with metered(spark, costs):
            assert graph.chain(*pair, trace=trace) == db.chain(*pair)
    return Run(costs[0], costs[1:], [[(one.seconds, one.shuffled_bytes) for one in rounds]])


def theirs(spark: SparkSession, file: Path, pairs: list[tuple[str, str]]) -> Run:
    costs: list[Cost] = []
    with metered(spark, costs):
        lists = adjacency_lists(spark.read.parquet(str(file)))
        lists.count()
    rounds = []
    for pair in pairs[:2]:
        with metered(spark, costs):
            rounds.append(plain(spark, lists, *pair))
    return Run(costs[0], costs[1:], rounds)


def in_new_session(algorithm: Callable[..., Run], file: Path, pairs: list[tuple[str, str]]) -> Run:
    with quiet_session(None, {"spark.driver.memory": "12g"}) as spark:
        return algorithm(spark, file, pairs)


def columns(run: Run) -> list[Cost]:
    """Preparing with the first pair; the second pair; and the last."""
    first = run.pairs[0]
    one_query = run.preparing[0] + first[0], run.preparing[1] + first[1]
    return [one_query, run.pairs[1], run.pairs[-1]]


def main() -> None:
    db, file = Database(database("course")), CACHE / "course.parquet"
    if not file.exists():
        sources.export(db, file)
    first, second, *_ = (pair for pair in random_pairs(list(db.names()), 20) if db.chain(*pair))
    # sixdeg partitions the links during the fourth search. The other algorithm needs only two.
    pairs = [first, second, first, first, second]
    runs = {}
    for name, algorithm in (("sixdeg", ours), ("Every node, every round", theirs)):
        # Each gets a Java of its own, so that neither gains from the other's warming up.
        with ProcessPoolExecutor(1) as process:
            runs[name] = process.submit(in_new_session, algorithm, file, pairs).result()
    rows = []
    for name, run in runs.items():
        rows.append([name, *(f"{duration(t)}, {b / 1e6:,.1f} MB" for t, b in columns(run))])
    our_run, their_run = runs.values()
    assert len(our_run.rounds[0]) == len(their_run.rounds[0])
    times = zip(columns(our_run), columns(their_run), strict=True)
    rows.append(["Times faster", *(f"{slow[0] / quick[0]:.1f}" for quick, slow in times)])
    table(["", "One pair, with preparing", "A second pair", "That pair, as the fifth"], *rows)
    print(f"The fourth search, which partitions: {duration(our_run.pairs[3][0])}")
    draw({name: run.rounds[0] for name, run in runs.items()})


if __name__ == "__main__":
    main()
