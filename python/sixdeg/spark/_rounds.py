"""One end of a search, grown by one round of map and reduce at a time.

Map: each node of the frontier sends a message along each of its links. Reduce: each node keeps the
best message that it got. The levels that can be reached again send their bare names, to say that
they are finished. Those are the last two, or all of them if links have a direction.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f

from sixdeg.spark._cluster import Checkpoints, shuffled_bytes
from sixdeg.spark._links import Links

#: About what a row of a broadcast table takes, beyond its name.
_ROW_BYTES = 48


class Round(NamedTuple):
    """What one round did.

    Attributes:
        side: "source" or "target": the end that grew.
        frontier: How many nodes sent messages.
        broadcast: Whether the frontier was broadcast, and not shuffled to its links.
        directions: How many messages reached the other end's frontier, which ends the search.
    """

    number: int
    side: str
    frontier: int
    messages: int
    seconds: float
    shuffled_bytes: int
    broadcast: bool
    directions: int


@dataclass
class Search:
    """What the two ends of a search share. If links have a direction, there are `incoming` ones."""

    spark: SparkSession
    layers: list[Links]
    incoming: Links | None
    broadcast_bytes: int
    trace: Callable[[Round], object] | None
    checkpoints: Checkpoints
    rounds: int = 0


class Level(NamedTuple):
    """The nodes at one distance: `node`, and `best`, which sorts them in order of discovery."""

    stored: DataFrame
    size: int
    bytes: int

    @property
    def nodes(self) -> DataFrame:
        """Without the finished nodes that were only reached again."""
        return self.stored.where("not finished")


class Side:
    """A breadth-first search that finds, for each node, its parent on the canonical chain.

    From the source, that is the parent who comes first in the queue, so each frontier is ranked.
    From the target, it is the node's first link that is nearer the target, which needs no ranks.
    """

    def __init__(self, search: Search, root: str, name: str, *, parents: bool = True) -> None:
        self._search = search
        self._name = name
        self._parents = parents
        start = search.spark.range(1, numPartitions=1).select(
            f.lit(root).alias("node"), f.lit(0).alias("best"), f.lit(False).alias("finished")
        )
        self.levels = [Level(start, 1, len(root))]
        #: Whether the last round reached the other end's frontier.
        self.met = False

    def grow(self, other: Level | None = None) -> None:
        """Adds a level, and notes whether it touches the `other` end's frontier."""
        search = self._search
        frontier = self.levels[-1]
        layers = self._search.layers
        if search.incoming and self._name == "target":
            layers = [search.incoming]
        before = shuffled_bytes(search.spark) if search.trace else 0
        start = time.monotonic()
        broadcast = frontier.bytes + _ROW_BYTES * frontier.size <= search.broadcast_bytes
        senders = self._senders(frontier, broadcast)
        links = layers[(len(self.levels) - 1) % len(layers)]
        if broadcast:
            sent = links.sent_by_broadcast(
                senders, frontier.size, once_each=search.trace is not None
            )
        else:
            sent = links.sent_by_shuffle(senders)
        reduced = self._reduce(sent, other)
        stored = search.checkpoints.cut(reduced.where("messages > 0"), eager=False)
        messages, directions, size, length = self._totals(stored)
        search.checkpoints.release(senders)
        self.levels.append(Level(stored, size, length))
        self.met = directions > 0
        search.rounds += 1
        if search.trace:
            cost = time.monotonic() - start, shuffled_bytes(search.spark) - before
            counts = search.rounds, self._name, frontier.size, messages
            search.trace(Round(*counts, *cost, broadcast, directions))

    @staticmethod
    def _totals(stored: DataFrame) -> list[int]:
        sums = ["messages", "if(goal, messages, 0)", "if(finished, 0, 1)"]
        sums.append("if(finished, 0, octet_length(node))")
        return [
            total or 0 for total in stored.selectExpr(*(f"sum({one})" for one in sums)).collect()[0]
        ]

    def _reduce(self, sent: DataFrame, other: Level | None) -> DataFrame:
        """One row for each node that hears anything. SQL text costs one call to the JVM."""
        order = "rank, position" if self._name == "source" else "back"
        offer = f"struct({order}, node as parent)" if self._parents else "0"
        rows = sent.selectExpr("link as node", f"{offer} as best", "'sent' as kind")
        # With films, a level's links never lead into that same level.
        finished = self.levels[-2:] if len(self._search.layers) == 1 else self.levels[-2:-1]
        if self._search.incoming:
            finished = self.levels
        marked = [(level, "finished") for level in finished]
        if other:
            marked.append((other, "goal"))
        for level, kind in marked:
            rows = rows.union(level.nodes.selectExpr("node", "null", f"'{kind}'"))
        totals = [
            "min(best) as best",
            "count_if(kind = 'sent' and node is not null) as messages",
            *(f"bool_or(kind = '{kind}') as {kind}" for kind in ("finished", "goal")),
        ]
        return rows.groupBy("node").agg(*map(f.expr, totals))

    def _senders(self, frontier: Level, small: bool) -> DataFrame:
        nodes = frontier.nodes
        if self._name == "target" or not self._parents:
            return nodes.select("node")
        # Ids rise through each partition and from one to the next, so they keep a sort's order.
        rank = f.monotonically_increasing_id().alias("rank")
        if small:
            return nodes.coalesce(1).sortWithinPartitions("best", "node").select("node", rank)
        return self._search.checkpoints.cut(nodes.orderBy("best", "node").select("node", rank))

    def trail(self, node: str) -> list[str]:
        """From a node of the frontier back to the root."""
        nodes = [node]
        for level in self.levels[:0:-1]:
            row = level.nodes.where(f.col("node") == nodes[-1]).select("best.parent").collect()
            nodes.append(row[0][0])
        return nodes
