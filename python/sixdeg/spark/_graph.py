"""A graph on a cluster, and its two queries."""

import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import TypeVar

from pyspark import StorageLevel
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f

from sixdeg import _arguments, _core
from sixdeg._arguments import PathLike
from sixdeg._chain import Chain, chain_from
from sixdeg._compat import Self
from sixdeg._distances import Distances
from sixdeg._errors import ArgumentError, DataError
from sixdeg._io.layout import Given
from sixdeg._io.networks.headers import ENDS
from sixdeg._io.networks.plan import FORMATS
from sixdeg._names.matches import unknown_person
from sixdeg._names.resolver import Resolution, resolve_among
from sixdeg.spark import _cluster, _files
from sixdeg.spark._edges import edges_of, film_of, in_one_direction
from sixdeg.spark._labels import labels
from sixdeg.spark._partitioned import Partitioned
from sixdeg.spark._queries import meet, spread
from sixdeg.spark._rounds import Round, Search

Answer = TypeVar("Answer")
Trace = Callable[[Round], object]

_ATTEMPTS = 3
#: How many names the driver compares a misspelt one with: those with the most links.
_MAX_NAMES = 2_000_000


class SparkGraph:
    """A graph that is partitioned once and kept on the executors until it is closed.

    Args:
        spark: A classic session; Spark Connect is not supported.
        data: The address of Parquet, a CSV of credits, an edge list or an adjacency list. Or a
            table with the columns `actor` and `title`, `source` and `target`, or `id` and
            `neighbours`. Without columns of positions, each list is in order of name.
        names: The address of a network's names.
        format: "adjacency" or "edges", if a network's file does not show which.
        separator: As for `Network`.
        no_header: As for `Network`.
        columns: As for `Network`.
        directed: As for `Network`.
        partitions: By default, `spark.sql.shuffle.partitions`.
        broadcast_bytes: The largest frontier to broadcast. A larger one is shuffled.

    Attributes:
        notes: How anything unusual about a network's file was read.
    """

    def __init__(
        self,
        spark: SparkSession,
        data: DataFrame | PathLike,
        *,
        names: PathLike | None = None,
        format: str | None = None,
        separator: str | None = None,
        no_header: bool = False,
        columns: Mapping[str, str | int] | None = None,
        directed: bool | None = None,
        partitions: int | None = None,
        broadcast_bytes: int = 16 << 20,
    ) -> None:
        if not isinstance(spark, SparkSession):
            raise ArgumentError("spark must be a classic SparkSession.")
        if format is not None:
            _arguments.choice(format, "format", FORMATS)
        given = Given.checked(separator, no_header, columns, list(ENDS))
        directed = _arguments.flag(directed, "directed")
        self.notes: list[str] = []
        self._spark = spark
        self._name_list: _core.NameList | None = None
        self._known: dict[str, tuple[str, str]] = {}
        self._broadcast_bytes = _arguments.whole(broadcast_bytes, "broadcast_bytes")
        count = _arguments.limit(partitions, "partitions", 1)
        with _cluster.explained(), ExitStack() as cached:
            if isinstance(data, DataFrame):
                edges, is_directed = edges_of(data), bool(directed)
            else:
                address = _address(data, "data")
                edges, is_directed = _files.read(
                    spark, address, format, given, directed, self.notes
                )
            if names is not None and len(edges) > 1:
                raise ArgumentError("A names file is for a plain network, and this data has films.")
            count = count or int(spark.conf.get("spark.sql.shuffle.partitions") or 200)
            self._incoming = None
            if is_directed:
                if len(edges) > 1:
                    raise ArgumentError(
                        "Direction is for a plain network, and this data has films."
                    )
                # These are computed only when a chain's target first needs them.
                self._incoming = Partitioned(in_one_direction(edges[0], forward=False), count)
                edges = [in_one_direction(edges[0], forward=True)]
            self._layers = [Partitioned(links, count) for links in edges]
            for layer in filter(None, [*self._layers, self._incoming]):
                cached.callback(layer.rows.persist(StorageLevel.MEMORY_AND_DISK_DESER).unpersist)
            self._labels = None
            if names is not None:
                links = self._layers[0].rows
                self._labels = labels(spark, _address(names, "names"), links).persist()
                cached.callback(self._labels.unpersist)
            if not all(layer.rows.count() for layer in self._layers):
                raise DataError("The data has no one in it, or no credit.")
            self._cached: ExitStack | None = cached.pop_all()

    def close(self) -> None:
        """Frees the executors' memory and disk."""
        cached, self._cached = self._cached, None
        # If the session was stopped first, they are free already.
        if cached and not _cluster.stopped(self._spark):
            cached.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _exactly(self, text: str) -> tuple[str, str] | None:
        """The node and the label of an exact name or id."""
        if self._cached is None or _cluster.stopped(self._spark):
            raise ArgumentError("This SparkGraph or its session is closed. Open it again.")
        if text in self._known:
            return self._known[text]
        if self._labels is None:
            if not self._layers[0].rows.where(f.col("node") == text).isEmpty():
                self._known[text] = text, text
        else:
            is_id, is_label = f.col("id") == text, f.col("label") == text
            for row in self._labels.where(is_id | is_label).orderBy(~is_label).take(1):
                self._known[text] = row.id, row.label
        return self._known.get(text)

    def _person(self, name: object) -> tuple[str, str]:
        found = self._exactly(text := _typed(name))
        if found is None:
            raise unknown_person(self._names(), text)
        return found

    def _names(self) -> _core.NameList:
        """The names are brought to the driver when one is first not found."""
        if self._name_list is None:
            count = f.sum(f.size(f.filter("links", lambda link: link.link.isNotNull())))
            people = self._layers[0].rows.groupBy("node").agg(count.alias("links"))
            if self._labels is not None:
                people = people.join(self._labels, people.node == self._labels.id)
                people = people.select("label", "links")
            rows = people.orderBy(f.desc("links")).limit(_MAX_NAMES).toArrow()
            self._name_list = _core.NameList(*(column.to_pylist() for column in rows.columns))
        return self._name_list

    def resolve(self, text: str) -> Resolution:
        """Whom `sixdeg spark` takes some text for, and why, as `Database.resolve` does.

        Raises:
            UnknownNameError: With suggestions, if no one is a sure enough match.
        """
        with _cluster.explained():
            if found := self._exactly(text := _typed(text)):
                return Resolution(found[1], "exact")
            return resolve_among(self._names(), text)

    def _searching(self, trace: Trace | None, work: Callable[[Search], Answer]) -> Answer:
        def attempt(left: int) -> Answer:
            checkpoints = _cluster.Checkpoints(self._spark)
            try:
                return work(
                    Search(
                        self._spark,
                        self._layers,
                        self._incoming,
                        self._broadcast_bytes,
                        trace,
                        checkpoints,
                    )
                )
            except _cluster.FAILURES as error:
                if not left or not _cluster.lost_a_checkpoint(error):
                    raise
            finally:
                checkpoints.release_all()
            return attempt(left - 1)

        return attempt(_ATTEMPTS - 1)

    def chain(
        self,
        source: str,
        target: str,
        max_degrees: int | None = None,
        *,
        one_way: bool = False,
        trace: Trace | None = None,
    ) -> Chain | None:
        """The chain that `Database.chain` or `Network.chain` gives, or `None` if there is none.

        Args:
            source: An exact name, or a network's id.
            target: Likewise.
            max_degrees: The most links that a chain may have.
            one_way: Whether to search from the source alone, as the textbook does.
            trace: Called with each `Round` as it ends.
        """
        most = _arguments.limit(max_degrees, "max_degrees")
        with _cluster.explained():
            (start, label), (end, _) = self._person(source), self._person(target)
            nodes = self._searching(trace, lambda search: meet(search, start, end, most, one_way))
            if nodes is None:
                return None
            if len(self._layers) == 2:
                return chain_from(label, zip(map(film_of, nodes[1::2]), nodes[2::2], strict=True))
            called = {}
            if self._labels is not None:
                rows = self._labels.where(f.col("id").isin(nodes)).collect()
                called = {row.id: row.label for row in rows}
            return chain_from(label, [(None, called.get(node, node)) for node in nodes[1:]])

    def distances(
        self, source: str, *, output: PathLike | None = None, trace: Trace | None = None
    ) -> Distances:
        """How many people are at each distance from one.

        Args:
            source: An exact name, or a network's id.
            output: The address of a new Parquet folder. It gets a row for everyone who is reached:
                `node`, `distance`, and the `parent`, `film` and `year` of the canonical chain.
            trace: Called with each `Round` as it ends.
        """
        address = None if output is None else _address(output, "output")
        with _cluster.explained():
            if address and _cluster.exists(self._spark, address):
                raise DataError(f"{address}: this exists already. Name a new folder.")
            start, label = self._person(source)
            counts = self._searching(trace, lambda search: spread(search, start, address))
            everyone = self._layers[0].rows.select("node").distinct().count()
        return Distances(label, counts, everyone - sum(counts))


def _typed(name: object) -> str:
    return _arguments.name_or_id(name).encode(errors="replace").decode()


def _address(place: object, argument: str) -> str:
    """As it is given, since a path would lose a slash of `s3a://`."""
    _arguments.path(place, argument)
    return os.fspath(place)  # type: ignore[call-overload, no-any-return]


def chain(
    spark: SparkSession,
    data: DataFrame | PathLike,
    source: str,
    target: str,
    max_degrees: int | None = None,
    *,
    one_way: bool = False,
    trace: Trace | None = None,
) -> Chain | None:
    """`SparkGraph.chain`, for one query."""
    with SparkGraph(spark, data) as graph:
        return graph.chain(source, target, max_degrees, one_way=one_way, trace=trace)


def distances(
    spark: SparkSession,
    data: DataFrame | PathLike,
    source: str,
    *,
    output: PathLike | None = None,
    trace: Trace | None = None,
) -> Distances:
    """`SparkGraph.distances`, for one query."""
    with SparkGraph(spark, data) as graph:
        return graph.distances(source, output=output, trace=trace)
