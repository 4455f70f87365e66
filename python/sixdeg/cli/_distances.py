"""`sixdeg distances` and `centers`."""

import csv
import itertools
import math
import shutil
import sys
from collections.abc import Iterable

import click

from sixdeg._errors import ArgumentError
from sixdeg._io.formulas import inert
from sixdeg._io.wording import counted, printable
from sixdeg._query.distances import Distances
from sixdeg.cli._exit import NO, YES, note
from sixdeg.cli._options import exact_option, format_option, typed_text
from sixdeg.cli._output import show, show_json
from sixdeg.cli._progress import progress_bars
from sixdeg.cli._query import Data, data_options, resolver

_LONGEST_BAR = 60
_EIGHTHS = " ▏▎▍▌▋▊▉"


def _cell(name: str) -> str:
    """A negative id is no formula, and has to stay a number."""
    return name if name.removeprefix("-").isdecimal() else inert(printable(name))


def _show_csv(header: list[str], rows: Iterable[Iterable[object]]) -> None:
    csv.writer(sys.stdout, lineterminator="\n").writerows(itertools.chain([header], rows))


def show_distances(table: Distances, form: str) -> None:
    """Prints the table, with bars on a terminal, or the people if they were asked for."""
    if form == "json":
        return show_json(table.to_dict())
    if form == "csv":
        if table.people is None:
            return _show_csv(["degrees", "people"], enumerate(table.counts))
        return _show_csv(["name"], ([_cell(name)] for name in table.people))
    if table.people is not None:
        return show(*table.people)
    width = max(len("People"), len(f"{max(table.counts):,}"))
    longest_bar = 0
    if sys.stdout.isatty() and sys.stdout.encoding.lower().startswith("utf"):
        longest_bar = max(0, min(_LONGEST_BAR, shutil.get_terminal_size().columns - width - 12))
    lines = [f"Degrees  {'People':>{width}}"]
    most = max(table.counts)
    for degrees, count in enumerate(table.counts):
        whole, part = divmod(math.ceil(8 * longest_bar * count / most), 8)
        lines.append(f"{degrees:7}  {count:{width},}  {'█' * whole}{_EIGHTHS[part]}".rstrip())
    return show(
        *lines,
        f"Unreachable: {table.unreachable:,}",
        f"Average distance from {table.source}: {table.average:.4f}",
    )


@click.command()
@click.argument("name", type=typed_text)
@data_options
@format_option("text", "json", "csv")
@click.option("--everyone", is_flag=True, help="List each person who is reached, as CSV.")
@click.option("--at", type=click.IntRange(0), metavar="N", help="List the people at N degrees.")
@exact_option
def distances(name: str, data: Data, form: str, everyone: bool, at: int | None, exact: bool) -> int:
    """Count the people at each distance from one: their Bacon numbers.

    \b
    Example:
      sixdeg distances "Kevin Bacon"
    """
    if everyone and at is not None:
        raise ArgumentError("Give --everyone or --at, and not both.")
    graph = data.graph()
    source = resolver(graph, exact).person(name)
    if everyone:
        degrees = graph.degrees_from(source)
        if form == "json":
            show_json({"source": source, "degrees": dict(degrees.items())})
        else:
            _show_csv(["name", "degrees"], zip(map(_cell, degrees), degrees.values(), strict=True))
        return YES
    table = graph.distances(source, at=at)
    show_distances(table, form)
    if table.people == []:
        note(f"No one is that far. The furthest are at {counted(len(table.counts) - 1, 'degree')}.")
    return NO if table.people == [] else YES


@click.command()
@data_options
@format_option("text", "json")
@click.option("--top", type=click.IntRange(1), default=10, metavar="N", show_default=True)
def centers(data: Data, form: str, top: int) -> None:
    """List the best-connected people, by exact average distance.

    They are of the largest component. In a large one, only those who are near a sample of it are
    scored. With --directed, it is the largest group in which everyone can reach everyone.

    \b
    Example:
      sixdeg centers --top 20
    """
    graph = data.graph()
    with progress_bars() as progress:
        best = graph.centers(top, progress=progress)
    if form == "json":
        show_json({"centers": [{"name": name, "average": round(mean, 4)} for name, mean in best]})
    else:
        show(*(f"{rank:4}  {mean:.4f}  {name}" for rank, (name, mean) in enumerate(best, 1)))
