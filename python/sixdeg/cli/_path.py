"""`sixdeg path`."""

import itertools
import re
from typing import Any

import click

from sixdeg._all_chains import AllChains, count_text
from sixdeg._chain import Chain, path_object
from sixdeg._rules import Years
from sixdeg._wording import counted
from sixdeg.cli._exit import NO, YES, note
from sixdeg.cli._options import format_option, max_degrees_option, typed_text
from sixdeg.cli._output import show, show_json
from sixdeg.cli._query import Data, avoided, data_options, exact_option, person

_SPAN = re.compile(r"(\d{4})?\s*(-|\u2013|\.\.)?\s*(\d{4})?")


def _years(_context: object, _option: object, text: str | None) -> Years | None:
    if text is None:
        return None
    match = _SPAN.fullmatch(text.strip())
    if not match or not (match[1] or match[3]) or (match[3] and not match[2]):
        raise click.BadParameter("write it as 1980-1999, 1980-, -1999 or 1994.")
    first, last = (int(year) if year else None for year in (match[1], match[3]))
    return first, last if match[2] else first


def no_chain(source: str, target: str, max_degrees: int | None, filtered: bool = False) -> str:
    """The sentence for a plain no."""
    within = "" if max_degrees is None else f" within {counted(max_degrees, 'degree')}"
    sentence = f"No chain connects {source} and {target}{within}{' under that filter' * filtered}"
    return sentence.removesuffix(".") + "."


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
    default=20,
    metavar="N",
    show_default=True,
    help="How many of --all to list.",
)
@click.option(
    "--avoid",
    multiple=True,
    type=typed_text,
    metavar="NAME",
    help='Go round a person, a title, or "Title (year)". May be repeated.',
)
@click.option("--years", metavar="FROM-TO", callback=_years, help="Use only films of these years.")
@exact_option
def path(
    source: str,
    target: str,
    data: Data,
    form: str,
    every: bool,
    limit: int,
    exact: bool,
    **rules: Any,
) -> int:
    """Find the shortest chain between two people.

    \b
    Example:
      sixdeg path "Mary Tyler Moore" "Red Buttons" --format prose
    """
    graph = data.graph()
    source, target = person(graph, source, exact), person(graph, target, exact)
    rules["avoid"] = [item for text in rules["avoid"] for item in avoided(graph, text, exact)]
    none = no_chain(source, target, rules["max_degrees"], bool(rules["avoid"] or rules["years"]))
    if not every:
        return show_chain(source, target, graph.chain(source, target, **rules), form, none)
    chains = graph.all_chains(source, target, **rules)
    if form == "json":
        listed = [chain.to_dict()["links"] for chain in itertools.islice(chains, limit)]
        first = path_object(source, target, next(iter(chains), None))
        show_json(first | {"count": chains.count, "chains": listed})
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
