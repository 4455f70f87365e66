"""`sixdeg credits`, `cast` and `find`."""

import click

from sixdeg._io.wording import counted, quoted
from sixdeg._query import front_ends
from sixdeg._query.database import Database
from sixdeg.cli._exit import NO, YES, note
from sixdeg.cli._options import exact_option, format_option, typed_text
from sixdeg.cli._output import show, show_json
from sixdeg.cli._query import Data, data_options, database_option, resolver


@click.command()
@click.argument("name", type=typed_text)
@database_option
@format_option("text", "json")
@exact_option
def credits(name: str, data: Data, form: str, exact: bool) -> None:
    """List an actor's films, in stored order.

    \b
    Example:
      sixdeg credits "Kevin Bacon"
    """
    database = data.database()
    name = resolver(database, exact).person(name)
    found = database.credits(name)
    if form == "json":
        show_json({"name": name, "credits": [film.to_dict() for film in found]})
    else:
        show(*found)


def _year(text: str) -> int:
    digits = text.removeprefix("(").removesuffix(")")
    if not (digits.isascii() and digits.isdigit() and len(digits) <= 4):
        raise ValueError(f"{quoted(text)} is not a year. Put quotes round a title that has spaces.")
    return int(digits)


@click.command()
@click.argument("title", type=typed_text)
@click.argument("year", type=_year, required=False)
@database_option
@format_option("text", "json")
@exact_option
def cast(title: str, year: int | None, data: Data, form: str, exact: bool) -> None:
    """List a film's actors, in stored order.

    The year is needed only if several films have the title.

    \b
    Example:
      sixdeg cast "True Grit" 2010
    """
    database = data.database()
    if year is not None and 0 < year < 1800:  # The 13 of an unquoted Apollo 13.
        title = f"{title} {year}"
        year = None
    film = resolver(database, exact).film(title, year)
    names = database.cast(film)
    if form == "json":
        show_json(film.to_dict() | {"cast": names})
    else:
        show(*names)


@click.command()
@click.argument("text", type=typed_text)
@data_options
@format_option("text", "json")
@click.option("--limit", type=click.IntRange(1), default=5, metavar="N", show_default=True)
def find(text: str, data: Data, form: str, limit: int) -> int:
    """List the people and the films that best match some text.

    \b
    Example:
      sixdeg find "michael myers"
    """
    graph = data.graph()
    found = front_ends.search(graph, text, limit)
    noun = "credit" if isinstance(graph, Database) else "link"
    people = [f"{match}: {counted(match.connections, noun)}" for match in found.people]
    films = [f"{film}: a film" for film in found.films]
    if form == "json":
        show_json(found.to_dict())
    elif people or films:
        show(*(films + people if found.is_likelier_a_film else people + films)[:limit])
    else:
        note(f"No name is like {quoted(text)}.")
    return YES if people or films else NO
