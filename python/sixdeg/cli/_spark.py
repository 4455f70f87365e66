"""`sixdeg spark`."""

import logging
import os
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sixdeg._errors import ArgumentError
from sixdeg._io.stored import holds_database, holds_store
from sixdeg._io.wording import counted
from sixdeg._query.database import Database
from sixdeg.cli._distances import show_distances
from sixdeg.cli._exit import note
from sixdeg.cli._options import (
    exact_option,
    format_option,
    max_degrees_option,
    settings,
    together,
    typed_text,
)
from sixdeg.cli._path import no_chain, show_chain
from sixdeg.cli._query import Data, network_options, resolver

if TYPE_CHECKING:
    from sixdeg.spark import Round, SparkGraph

_SMALL_BYTES = 16 << 20

_cluster_options = together(
    click.option(
        "--data",
        metavar="ADDRESS",
        envvar="SIXDEG_DATA",
        help="Credits as Parquet or CSV, an edge or adjacency list, or a local database."
        "  [default: as for `sixdeg path`]",
    ),
    network_options,
    exact_option,
    click.option("--master", metavar="URL", help="[default: local[*]]"),
    click.option(
        "--conf", multiple=True, metavar="KEY=VALUE", callback=settings, help="For Spark."
    ),
    click.option("--checkpoint", metavar="ADDRESS", help="A folder that every executor can reach."),
    click.option("--trace", is_flag=True, help="Report each round on standard error."),
)


def _report(done: "Round") -> None:
    note(
        f"Round {done.number}, from the {done.side}: frontier {done.frontier:,} "
        f"({'broadcast' if done.broadcast else 'shuffled'}), {counted(done.messages, 'message')}, "
        f"{done.seconds:.1f} s, {counted(done.shuffled_bytes, 'byte')} shuffled."
    )
    if done.directions:
        note(f"Reached the target from {counted(done.directions, 'direction')}.")


def _require_shared_folder(master: str | None, checkpoint: str | None) -> None:
    if master and not master.startswith("local") and not checkpoint:
        raise ArgumentError(
            f"The executors of {master} cannot read a database that is on this machine. Give "
            "--checkpoint a folder that they can reach, or put a `sixdeg export` in one."
        )


def _exported(database: Database, stack: ExitStack) -> str:
    """The address of a temporary Parquet file with the database's credits."""
    from sixdeg.sources import export

    file = Path(stack.enter_context(tempfile.TemporaryDirectory()), "credits.parquet")
    export(database, file)
    # Hadoop takes an address as it is written, so a URI's `%20` would name another folder.
    return f"file://{file}"


def _is_small(address: str) -> bool:
    file = address.removeprefix("file://")
    return os.path.isfile(file) and os.path.getsize(file) <= _SMALL_BYTES


@contextmanager
def _opened(people: list[str], options: dict[str, Any]) -> Iterator["SparkGraph"]:
    """The graph. `people` become the names that they stand for."""
    from sixdeg.spark import SparkGraph, _cluster
    from sixdeg.spark._session import quiet_session

    # Py4J reports Ctrl-C through the root logger, with a traceback.
    logging.disable()
    # A scheduler's request to stop gets the same clearing up as Ctrl-C.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    address, names = options["data"], options["names"]
    with ExitStack() as stack:
        if address and holds_store(Path(address)):
            raise ArgumentError("Spark does not read a social store. Use `sixdeg path --data`.")
        settled = [options[name] for name in ("separator", "no_header", "columns", "directed")]
        data = Data(address, names, options["layout"], None, *settled)
        database = None
        if not address or data.is_kept() or holds_database(Path(address)):
            database = data.database()
            people[:] = [resolver(database, options["exact"]).person(text) for text in people]
            _require_shared_folder(options["master"], options["checkpoint"])
            address = _exported(database, stack)
        is_small = _is_small(address)
        spark = stack.enter_context(
            quiet_session(options["master"], options["conf"], is_small=is_small)
        )
        with _cluster.explained():
            if options["checkpoint"]:
                stack.enter_context(_cluster.checkpointing(spark, options["checkpoint"]))
            if database is not None:
                _require_shared_folder(spark.sparkContext.master, options["checkpoint"])
                address = _cluster.shared_copy(spark, address)
            graph = SparkGraph(spark, address, names=names, **data.layout())
            for remark in graph.notes:
                note(remark)
            for place, name in enumerate(graph.exact_names(*people)):
                if name is not None:
                    people[place] = name
                elif not options["exact"]:
                    found = graph.resolve(people[place])
                    people[place] = found.name
                    if found.notice:
                        note(found.notice)
            yield graph


@click.group()
def spark() -> None:
    """Get the same answers from a Spark cluster.

    \b
    Example:
      sixdeg spark path Cher Madonna --data hdfs:///credits.parquet --master yarn
    """


@spark.command()
@click.argument("source", metavar="A", type=typed_text)
@click.argument("target", metavar="B", type=typed_text)
@_cluster_options
@format_option("text", "prose", "json")
@max_degrees_option
@click.option("--one-way", is_flag=True, help="Search from A alone.")
def path(source: str, target: str, form: str, max_degrees: int | None, **options: Any) -> int:
    """Find the shortest chain between two people.

    \b
    Example:
      sixdeg spark path 5306 14 --data graph.txt --names names.txt --trace
    """
    people = [source, target]
    trace = _report if options["trace"] else None
    with _opened(people, options) as graph:
        chain = graph.chain(
            people[0], people[1], max_degrees, one_way=options["one_way"], trace=trace
        )
    source, target = people
    none = no_chain(source, target, max_degrees, is_directed=graph.directed)
    return show_chain(source, target, chain, form, none)


@spark.command()
@click.argument("name", type=typed_text)
@_cluster_options
@format_option("text", "json")
@click.option(
    "-o", "--output", metavar="ADDRESS", help="Write each distance and parent as Parquet."
)
def distances(name: str, form: str, output: str | None, **options: Any) -> None:
    """Count the people at each distance from one.

    \b
    Example:
      sixdeg spark distances "Kevin Bacon" --data credits.parquet -o bacon-numbers
    """
    people = [name]
    with _opened(people, options) as graph:
        table = graph.distances(
            people[0], output=output, trace=_report if options["trace"] else None
        )
    show_distances(table, form)
