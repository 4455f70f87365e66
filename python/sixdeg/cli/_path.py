"""`sixdeg path`."""

import contextlib
import itertools
from typing import Any

import click

from sixdeg._errors import ArgumentError, DataError
from sixdeg._io.wording import counted, sentence
from sixdeg._query.all_chains import LISTED, AllChains, count_text
from sixdeg._query.chain import Chain, path_object
from sixdeg._query.filters import parse_years
from sixdeg._query.graph import PREFERENCES, Graph
from sixdeg.cli._exit import NO, YES, note
from sixdeg.cli._options import exact_option, format_option, max_degrees_option, typed_text
from sixdeg.cli._output import show, show_json
from sixdeg.cli._query import Data, data_options, resolver

#: Past this, `centers` takes many seconds, and the person with the most links is taken.
_MOST_PEOPLE_FOR_CENTERS = 200_000


def no_chain(
    source: str,
    target: str,
    max_degrees: int | None,
    *,
    is_filtered: bool = False,
    is_directed: bool = False,
) -> str:
    """The sentence for a plain no."""
    text = f"No chain connects {source} and {target}"
    if is_directed:
        text = f"No chain leads from {source} to {target}"
    if max_degrees is not None:
        text += f" within {counted(max_degrees, 'degree')}"
    if is_filtered:
        text += " under that filter"
    return sentence(text)


def show_chain(source: str, target: str, chain: Chain | None, form: str, otherwise: str) -> int:
    """Prints an answer, and returns the exit status."""
    if form == "json":
        show_json(path_object(source, target, chain))
    elif chain is None:
        show(otherwise)
    elif form == "prose" or not chain.links:
        show(chain.prose())
    else:
        show(*chain.links, f"{counted(chain.degrees, 'degree')} of separation.")
    return NO if chain is None else YES


@click.command()
@click.argument("source", metavar="A", type=typed_text)
@click.argument("target", metavar="[B]", type=typed_text, required=False)
@data_options
@format_option("text", "prose", "json")
@max_degrees_option
@click.option("--all", "every", is_flag=True, help="Count the shortest chains, and list them.")
@click.option(
    "--limit",
    type=click.IntRange(0, 1_000_000),
    metavar="N",
    help=f"How many of --all to list.  [default: {LISTED}]",
)
@click.option(
    "--avoid",
    multiple=True,
    type=typed_text,
    metavar="NAME",
    help='Go round a person, a title, or "Title (year)". May be repeated.',
)
@click.option("--years", metavar="FROM-TO", type=parse_years, help="Use only films of these years.")
@click.option(
    "--prefer",
    type=click.Choice(PREFERENCES),
    default="first",
    show_default=True,
    help="Which of the shortest chains: the first found, or the best known.",
)
@exact_option
def path(
    source: str,
    target: str | None,
    data: Data,
    form: str,
    every: bool,
    limit: int | None,
    exact: bool,
    **rules: Any,
) -> int:
    """Find the shortest chain between two people.

    Without B, it is the chain to Kevin Bacon, or else to the best-connected person.

    \b
    Example:
      sixdeg path "Mary Tyler Moore" "Red Buttons" --format prose
    """
    if limit is not None and not every:
        raise ArgumentError("--limit is for --all. To limit a chain's length, give --max-degrees.")
    graph = data.graph()
    meant = resolver(graph, exact)
    source = meant.person(source)
    target = _center_of(graph) if target is None else meant.person(target)
    rules["avoid"] = meant.people_or_films(list(rules["avoid"]))
    none = no_chain(
        source,
        target,
        rules["max_degrees"],
        is_filtered=bool(rules["avoid"] or rules["years"]),
        is_directed=graph.directed,
    )
    if not every:
        return show_chain(source, target, graph.chain(source, target, **rules), form, none)
    chains = graph.all_chains(source, target, **rules)
    limit = LISTED if limit is None else limit
    if form == "json":
        show_json(chains.to_dict(limit))
    elif chains:
        _show_all(chains, form, limit)
    else:
        show(none)
    return YES if chains else NO


def _center_of(graph: Graph[Any]) -> str:
    from sixdeg._game.pairs import kevin_bacon
    from sixdeg.cli._progress import progress_bars

    if bacon := kevin_bacon(graph):
        return bacon
    center = None
    if len(graph) <= _MOST_PEOPLE_FOR_CENTERS:
        # A directed network may have no center.
        with progress_bars() as progress, contextlib.suppress(DataError):
            center = graph.centers(1, progress=progress)[0].name
    if center is None:
        center = graph.best_known(1)[0].name
    note(sentence(f"Kevin Bacon is not in this data. The best-connected person is {center}"))
    return center


def _show_all(chains: AllChains, form: str, limit: int) -> None:
    for chain in itertools.islice(chains, limit):
        show(*([chain.prose()] if form == "prose" or not chain.links else chain.links), "")
    noun = "chain" if chains.count == 1 else "chains"
    show(f"{count_text(chains.count)} shortest {noun} of {counted(chains.degrees or 0, 'degree')}.")
    if 0 < limit < chains.count:
        note(f"Listed the first {limit:,}. For more, raise --limit.")
