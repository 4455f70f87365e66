"""One layer's links, partitioned once and kept, so that a round moves only the frontier."""

from pyspark import StorageLevel
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as f

#: A node with more links than this is a hub, and has them spread over every partition.
HUB_LINKS = 200_000
_MAX_HUBS = 1000


class Partitioned:
    """Invariant: rows are hash-partitioned on `node`, and on `salt` too if there are hubs."""

    def __init__(self, links: DataFrame, partitions: int) -> None:
        degrees = links.groupBy("node").count().where(f.col("count") > HUB_LINKS)
        self._hubs = [row.node for row in degrees.orderBy(f.desc("count")).take(_MAX_HUBS)]
        self._salts = partitions
        # The optimiser would fold a salt that is always 0, and lose track of the partitioning.
        self._keys = ["node", "salt"] if self._hubs else ["node"]
        salt = f.when(self._is_hub(), f.pmod(f.hash("link"), f.lit(partitions))).otherwise(0)
        self.rows = (
            links.withColumn("salt", salt)
            .repartition(partitions, *self._keys)
            .groupBy(*self._keys, "link")
            .agg(f.min("position").alias("position"), f.min("back").alias("back"))
            # In order, the cache's statistics let a look-up skip nearly every batch.
            .sortWithinPartitions(*self._keys)
            .persist(StorageLevel.MEMORY_AND_DISK)
        )

    def _is_hub(self) -> Column:
        return f.col("node").isin(self._hubs)

    def sent_by(self, frontier: DataFrame, *, broadcast: bool) -> DataFrame:
        """The links of the frontier's nodes, with the frontier's columns."""
        rows = self.rows.where(f.col("link").isNotNull())
        if broadcast:
            return rows.join(f.broadcast(frontier), "node")
        if self._hubs:
            last = f.when(self._is_hub(), self._salts - 1).otherwise(0)
            frontier = frontier.withColumn("salt", f.explode(f.sequence(f.lit(0), last)))
        return rows.join(frontier.hint("merge"), self._keys)
