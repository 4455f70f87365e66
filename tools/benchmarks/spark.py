"""Pair queries on the course-sized graph, beside the algorithm that sends every node every round.

It draws docs/spark-rounds.svg.
"""

import statistics
import time

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f

from benchmarks._graphs import database, random_pairs
from benchmarks._measure import CACHE, ROOT, duration, table
from sixdeg import Database, sources
from sixdeg.spark import Round, SparkGraph
from sixdeg.spark._cluster import Checkpoints, shuffled_bytes
from sixdeg.spark._session import quiet_session

PAIRS = 3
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


def main() -> None:
    db, file = Database(database("course")), CACHE / "course.parquet"
    if not file.exists():
        sources.export(db, file)
    pairs = [pair for pair in random_pairs(list(db.names()), 20) if db.chain(*pair)][:PAIRS]
    with quiet_session(None, {"spark.driver.memory": "12g"}) as spark:

        def mark() -> Cost:
            return time.monotonic(), shuffled_bytes(spark)

        def row(name: str, marks: list[Cost]) -> tuple[list[str], Cost]:
            (t0, b0), (t1, b1), (t2, b2) = marks
            query = (t2 - t1) / PAIRS, (b2 - b1) // PAIRS
            costs = (t1 - t0, b1 - b0), query
            return [name, *(f"{duration(t)}, {b / 1e6:,.1f} MB" for t, b in costs)], query

        marks, traces = [mark()], [list[Round]() for _ in pairs]
        with SparkGraph(spark, file) as graph:
            marks.append(mark())
            for pair, rounds in zip(pairs, traces, strict=True):
                assert graph.chain(*pair, trace=rounds.append) == db.chain(*pair)
            ours, our_cost = row("sixdeg", [*marks, mark()])
        marks, lists = [mark()], adjacency_lists(spark.read.parquet(str(file)))
        lists.count()
        marks.append(mark())
        plain_costs = [plain(spark, lists, *pair) for pair in pairs]
        theirs, their_cost = row("Every node, every round", [*marks, mark()])
    assert list(map(len, plain_costs)) == list(map(len, traces))
    ratios = [f"{b / a:,.1f}" for a, b in zip(our_cost, their_cost, strict=True)]
    table(["", "Preparing, once", "A pair"], ours, theirs, ["Ratio", "", ", ".join(ratios)])
    print(f"Mean rounds: {statistics.mean(map(len, traces))}")
    first = [(one.seconds, one.shuffled_bytes) for one in traces[0]]
    draw({"sixdeg": first, "Every node, every round": plain_costs[0]})


if __name__ == "__main__":
    main()
