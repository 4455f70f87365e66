"""The options that queries share: which data, and how forgiving to be with names."""

import functools
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import click

from sixdeg import _core, _home, _names
from sixdeg._chain import Film
from sixdeg._database import Database
from sixdeg._errors import UnknownNameError
from sixdeg._graph import Graph
from sixdeg._wording import listed, printable, quoted
from sixdeg.cli._exit import note

Command = Callable[..., int | None]

_DATED = re.compile(r"(.*\S)\s*\((\d{4}|\?{4})\)")

exact_option = click.option("--exact", is_flag=True, help="Do not forgive a misspelt name.")


@dataclass(frozen=True)
class Data:
    """What the user said about the data."""

    path: str | None
    encoding: str | None = None

    def database(self) -> Database:
        """Opens the film database."""
        if path := self.path or _home.default():
            return Database(path)
        note("Using the built-in demo films. For more, run `sixdeg fetch imdb`, or give --data.")
        return Database.demo()

    def graph(self) -> Graph[Any]:
        """Opens the data, whichever kind it is."""
        return self.database()


def database_option(command: Command) -> Command:
    """`--data`, handed to the command as `data`."""

    @click.option(
        "--data",
        "data_path",
        metavar="PATH",
        envvar="SIXDEG_DATA",
        help="A database.  [default: $SIXDEG_DATA, else the last fetched, else the demo]",
    )
    @functools.wraps(command)
    def with_data(data_path: str | None, **options: Any) -> int | None:
        return command(data=Data(data_path), **options)

    return with_data


data_options = database_option


def person(graph: Graph[Any], text: str, exact: bool) -> str:
    """The exact name that some text stands for. A substitution is announced."""
    if exact:
        graph._person(text)
        return graph._stored(text)
    name, notice = _names.resolve(graph._core, text)
    if notice:
        note(notice)
    return name


def films(core: _core.Films, text: str, year: int | None, exact: bool) -> list[Film]:
    """The films that a title stands for: one if it has a year, after it or given apart."""
    title, titled = text, core.films_titled(text)
    if not titled and year is None and (dated := _DATED.fullmatch(text[:2000])):
        title, titled = dated[1], core.films_titled(dated[1])
        year = int(dated[2]) if dated[2].isdigit() else None
    found = [Film(*film) for film in titled if year in (None, film[1])]
    if not found and not exact:
        alike = (Film(*core.title(film)) for film, _, _ in _names.surest(core, _names.FILMS, title))
        if found := [film for film in alike if year in (None, film.year)]:
            note(printable(f"Taking {quoted(text)} as {listed(list(map(str, found)), 'or')}."))
    if not found:
        raise _names.unknown_film(core, title, year)
    return found


def avoided(graph: Graph[Any], text: str, exact: bool) -> list[str | Film]:
    """The person or the films that `--avoid` names. An exact match beats any that is not."""
    core, first_error = graph._core, None
    for strictly in dict.fromkeys([True, exact]):
        try:
            return [person(graph, text, strictly)]
        except UnknownNameError as error:
            first_error = first_error or error
        try:
            if isinstance(core, _core.Films):
                return [*films(core, text, None, strictly)]
        except UnknownNameError as error:
            first_error = first_error if first_error.suggestions else error
    raise _names.unknown(
        "person or film is named", text, first_error.suggestions if first_error else []
    )
