"""`sixdeg path`."""

import click

from sixdeg._chain import path_object
from sixdeg._wording import counted
from sixdeg.cli._exit import NO, YES
from sixdeg.cli._options import format_option, typed_text
from sixdeg.cli._output import show, show_json
from sixdeg.cli._query import Data, database_option


@click.command()
@click.argument("source", metavar="A", type=typed_text)
@click.argument("target", metavar="B", type=typed_text)
@database_option
@format_option("text", "prose", "json")
@click.option("--max-degrees", type=click.IntRange(0), metavar="N", help="Give up past N links.")
def path(source: str, target: str, data: Data, form: str, max_degrees: int | None) -> int:
    """Find the shortest chain between two people.

    \b
    Example:
      sixdeg path "Mary Tyler Moore" "Red Buttons" --format prose
    """
    chain = data.database().chain(source, target, max_degrees)
    if form == "json":
        show_json(path_object(source, target, chain))
    elif chain is None:
        within = "" if max_degrees is None else f" within {counted(max_degrees, 'degree')}"
        show(f"No chain connects {source} and {target}{within}".removesuffix(".") + ".")
    elif form == "prose" or not chain.links:
        show(chain.prose())
    else:
        show(*chain.links, f"{counted(chain.degrees, 'degree')} of separation.")
    return NO if chain is None else YES
