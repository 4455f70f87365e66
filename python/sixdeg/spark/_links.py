"""One layer's links, and how a frontier is joined to them."""

import functools

from pyspark import StorageLevel
from pyspark.sql import DataFrame
from pyspark.sql import functions as f

from sixdeg.spark._edges import key_of
from sixdeg.spark._partitioned import Partitioned

#: A frontier of up to this many nodes is also written into the query, as a filter on the scan.
_MOST_KEYS = 600


class Links:
    """The links stay where they were read, and a small frontier is broadcast to them.

    They are shuffled only once, by `partition`: for many searches, or for a frontier that is too
    large to broadcast. A search between two people seldom has such a frontier.

    Args:
        tables: Each is as `Edges.rows`. A link may be in them more than once.
        partitions: How many they are shuffled into.
        has_keys: As in `Edges`.
    """

    def __init__(self, tables: list[DataFrame], partitions: int, *, has_keys: bool = False) -> None:
        self._tables = tables
        self._partitions = partitions
        self._has_keys = has_keys
        self._partitioned: Partitioned | None = None

    def sent_by_broadcast(self, frontier: DataFrame, size: int, *, once_each: bool) -> DataFrame:
        """A row for each link of the frontier's nodes, with the frontier's columns.

        A null link is left in, since the optimiser would move a test for it before the join, and
        so make every film's key in every round. A repeated link changes no answer, and removing it
        costs a shuffle. That is left to those who count messages, with `once_each`.
        """
        if self._partitioned:
            return self._partitioned.sent_by(frontier, "broadcast")
        # Joining each table before the union spares making the rows that do not match.
        senders = f.broadcast(frontier)
        tables = self._tables
        if self._has_keys and size <= _MOST_KEYS:
            keys = {key_of(row.node) for row in frontier.select("node").collect()}
            tables = [table.where(f.col("node_key").isin(sorted(keys))) for table in tables]
        parts = [table.join(senders, "node") for table in tables]
        sent = functools.reduce(DataFrame.union, parts)
        if not once_each:
            return sent
        firsts = [f.min(column).alias(column) for column in ("position", "back")]
        return sent.groupBy(*frontier.columns, "link").agg(*firsts)

    def sent_by_shuffle(self, frontier: DataFrame) -> DataFrame:
        """The same for a large frontier, with each link once."""
        return self.partition().sent_by(frontier, "merge")

    def partition(self) -> Partitioned:
        """Shuffles the links into a list for each node. A round then takes about half as long."""
        if self._partitioned is None:
            rows = functools.reduce(DataFrame.union, self._tables).where("node is not null")
            self._partitioned = Partitioned(rows, self._partitions)
            self._partitioned.rows.persist(StorageLevel.MEMORY_AND_DISK_DESER)
        return self._partitioned

    def release(self) -> None:
        """Frees the shuffled copy, if there is one."""
        if self._partitioned:
            self._partitioned.rows.unpersist()
