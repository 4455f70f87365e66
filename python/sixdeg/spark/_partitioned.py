"""One layer's lists of links, partitioned once, so that a round moves only the frontier."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as f

#: A node with more links than about this is a hub, and has its list cut up among the partitions.
HUB_LINKS = 200_000
_MAX_HUBS = 1000
#: How many of the smallest hub's links the sample should hold.
_SAMPLED = 200


def _hubs(links: DataFrame) -> dict[str, int]:
    """The largest hubs and their degrees, estimated from a sample."""
    share = min(1.0, _SAMPLED / HUB_LINKS)
    degrees = (
        links.where("link is not null")
        .select("node")
        .sample(fraction=share, seed=0)
        .groupBy("node")
        .count()
    )
    largest = degrees.where(f.col("count") > HUB_LINKS * share).orderBy(f.desc("count"))
    return {node: int(count / share) for node, count in largest.take(_MAX_HUBS)}


class Partitioned:
    """A row for each `node`, with its `links`: a round scans nodes, and opens only the frontier's.

    Invariant: rows are hash-partitioned on `node`, and on `salt` too if there are hubs.
    """

    def __init__(self, links: DataFrame, partitions: int) -> None:
        self._hubs = _hubs(links)
        self._salts = max(partitions, max(self._hubs.values(), default=0) // HUB_LINKS)
        # The optimiser would fold a salt that is always 0, and lose track of the partitioning.
        self._keys = ["node", "salt"] if self._hubs else ["node"]
        salt = f.when(self._is_hub(), f.pmod(f.hash("link"), f.lit(self._salts))).otherwise(0)
        self.rows = (
            links.withColumn("salt", salt)
            .repartition(partitions, *self._keys)
            .groupBy(*self._keys, "link")
            .agg(f.min("position").alias("position"), f.min("back").alias("back"))
            .groupBy(*self._keys)
            .agg(f.collect_list(f.struct("link", "position", "back")).alias("links"))
        )

    def _is_hub(self) -> Column:
        return f.col("node").isin(list(self._hubs))

    def sent_by(self, frontier: DataFrame, join: str) -> DataFrame:
        """A row for each link of the frontier's nodes, with the frontier's columns.

        `join` is Spark's hint: "broadcast", or "merge" to shuffle the frontier to the lists.
        """
        if self._hubs:
            last = f.when(self._is_hub(), self._salts - 1).otherwise(0)
            frontier = frontier.withColumn("salt", f.explode(f.sequence(f.lit(0), last)))
        lists = self.rows.join(frontier.hint(join), self._keys)
        return lists.selectExpr("*", "inline(links)").where("link is not null")
