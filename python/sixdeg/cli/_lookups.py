"""`sixdeg credits` and `sixdeg cast`."""

import click

from sixdeg._chain import Film
from sixdeg.cli._options import format_option, typed_text
from sixdeg.cli._output import show, show_json
from sixdeg.cli._query import Data, database_option


@click.command()
@click.argument("name", type=typed_text)
@database_option
@format_option("text", "json")
def credits(name: str, data: Data, form: str) -> None:
    """List an actor's films, in stored order.

    \b
    Example:
      sixdeg credits "Kevin Bacon"
    """
    films = data.database().credits(name)
    if form == "json":
        show_json(
            {"name": name, "credits": [{"film": title, "year": year} for title, year in films]}
        )
    else:
        show(*films)


@click.command()
@click.argument("title", type=typed_text)
@click.argument("year", type=int, required=False)
@database_option
@format_option("text", "json")
def cast(title: str, year: int | None, data: Data, form: str) -> None:
    """List a film's actors, in stored order.

    The year is needed only if several films have the title.

    \b
    Example:
      sixdeg cast "True Grit" 2010
    """
    database = data.database()
    titled = database._core.films_titled(title)
    film = Film(*titled[0]) if year is None and len(titled) == 1 else Film(title, year)
    names = database.cast(film)
    if form == "json":
        show_json({"film": film.title, "year": film.year, "cast": names})
    else:
        show(*names)
