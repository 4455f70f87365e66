"""`sixdeg path`."""

import itertools
from typing import Any

import click

from sixdeg._all_chains import LISTED, AllChains, count_text
from sixdeg._chain import Chain, path_object
from sixdeg._errors import ArgumentError
from sixdeg._rules import parse_years
from sixdeg._wording import counted, sentence
from sixdeg.cli._exit import NO, YES, note
from sixdeg.cli._options import exact_option, format_option, max_degrees_option, typed_text
from sixdeg.cli._output import show, show_json
from sixdeg.cli._query import Data, data_options, resolver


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
@click.argument("target", metavar="B", type=typed_text)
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
@exact_option
def path(
    source: str,
    target: str,
    data: Data,
    form: str,
    every: bool,
    limit: int | None,
    exact: bool,
    **rules: Any,
) -> int:
    """Find the shortest chain between two people.

    \b
    Example:
      sixdeg path "Mary Tyler Moore" "Red Buttons" --format prose
    """
    if limit is not None and not every:
        raise ArgumentError("--limit is for --all. To limit a chain's length, give --max-degrees.")
    graph = data.graph()
    meant = resolver(graph, exact)
    source, target = meant.person(source), meant.person(target)
    rules["avoid"] = meant.people_or_films(list(rules["avoid"]))
    none = no_chain(
        source,
        target,
        rules["max_degrees"],
        is_filtered=bool(rules["avoid"] or rules["years"]),
        is_directed=graph._core.is_directed,
    )
    if not every:
        return show_chain(source, target, graph.chain(source, target, **rules), form, none)
    chains, limit = graph.all_chains(source, target, **rules), LISTED if limit is None else limit
    if form == "json":
        show_json(chains.to_dict(limit))
    elif chains:
        _show_all(chains, form, limit)
    else:
        show(none)
    return YES if chains else NO


def _show_all(chains: AllChains, form: str, limit: int) -> None:
    for chain in itertools.islice(chains, limit):
        show(*([chain.prose()] if form == "prose" or not chain.links else chain.links), "")
    count = f"{count_text(chains.count)} shortest chain{'s' * (chains.count != 1)}"
    show(f"{count} of {counted(chains.degrees or 0, 'degree')}.")
    if 0 < limit < chains.count:
        note(f"Listed the first {limit:,}. For more, raise --limit.")
