"""`sixdeg distances` and `centers`."""

import shutil
import sys

import click

from sixdeg._distances import Distances
from sixdeg._wording import counted
from sixdeg.cli._exit import NO, YES, note
from sixdeg.cli._options import format_option, typed_text
from sixdeg.cli._output import show, show_json
from sixdeg.cli._progress import progress_bars
from sixdeg.cli._query import Data, data_options, exact_option, interpreter

_EIGHTHS = " ▏▎▍▌▋▊▉"


def show_distances(table: Distances, form: str) -> None:
    """Prints the table, with bars on a terminal, or the people if they were asked for."""
    if form == "json":
        return show_json(table.to_dict())
    if table.people is not None:
        return show(*table.people)
    width = max(len("People"), len(f"{max(table.counts):,}"))
    drawn = sys.stdout.isatty() and sys.stdout.encoding.lower().startswith("utf")
    room = 8 * max(0, min(60, shutil.get_terminal_size().columns - width - 12)) * drawn
    lines = [f"Degrees  {'People':>{width}}"]
    most = max(table.counts)
    for degrees, count in enumerate(table.counts):
        whole, part = divmod(-(-room * count // most), 8)
        lines.append(f"{degrees:7}  {count:{width},}  {'█' * whole}{_EIGHTHS[part]}".rstrip())
    return show(
        *lines,
        f"Unreachable: {table.unreachable:,}",
        f"Average distance from {table.source}: {table.average:.4f}",
    )


@click.command()
@click.argument("name", type=typed_text)
@data_options
@format_option("text", "json")
@click.option("--at", type=click.IntRange(0), metavar="N", help="List the people at N degrees.")
@exact_option
def distances(name: str, data: Data, form: str, at: int | None, exact: bool) -> int:
    """Count the people at each distance from one: their Bacon numbers.

    \b
    Example:
      sixdeg distances "Kevin Bacon"
    """
    graph = data.graph()
    table = graph.distances(interpreter(graph, exact).person(name), at=at)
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
    scored.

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
