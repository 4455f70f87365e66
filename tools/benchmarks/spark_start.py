"""A whole `sixdeg spark path` on the Marvel graph, beside a short RDD script."""

import os
import sys

from benchmarks._measure import BIN, ROOT, Command, best_costs, duration, table

MARVEL = ROOT.parent / "shared" / "data" / "marvel"
#: It finds only the distance, keeps the frontier on the driver, and checks nothing.
SCRIPT = """
import sys
from pyspark import SparkConf, SparkContext
context = SparkContext(conf=SparkConf().setMaster("local[*]"))
lists = context.textFile(sys.argv[1]).map(str.split).cache()
seen, frontier, degrees = {sys.argv[2]}, {sys.argv[2]}, 0
while frontier and sys.argv[3] not in frontier:
    sent = lists.filter(lambda ids, frontier=frontier: ids[0] in frontier).flatMap(iter)
    frontier = set(sent.distinct().collect()) - seen
    seen |= frontier
    degrees += 1
assert degrees == 2
"""


def main() -> None:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    graph = MARVEL / "Marvel-graph.txt"
    by_id: Command = [BIN / "sixdeg", "spark", "path", "5306", "14", "--data", graph]
    commands: dict[str, Command] = {
        "the script": [sys.executable, "-c", SCRIPT, graph, "5306", "14"],
        "`sixdeg spark path`": by_id,
        "with `--names`": [*by_id, "--names", MARVEL / "Marvel-names.txt"],
    }
    times = [cost.seconds for cost in best_costs(*commands.values())]
    rows = [
        [name, duration(time), f"{time / times[0]:.2f}"]
        for name, time in zip(commands, times, strict=True)
    ]
    table(["Whole process", "Time", "Ratio"], *rows)


if __name__ == "__main__":
    main()
