"""The course's check of `getCredits` and `getCast`: it lists an actor's films and co-stars."""

from sixdeg._course.console import Console
from sixdeg._course.dialects import Dialect
from sixdeg._errors import DataError
from sixdeg._io.wording import year_text

#: How many names the program takes, in a dialect that takes arguments.
ARGUMENTS = 1
_SHOWN_AT_EACH_END = 10


def play(console: Console, dialect: Dialect, names: list[str]) -> None:
    """Lists the actor in `names`, or in a dialogue asks for names until one is empty."""
    if dialect.takes_arguments:
        if _list_actor(console, dialect, names[0]):
            console.say("")
        return
    while name := console.ask(dialect.prompt("listing_prompt")):
        if not _list_actor(console, dialect, name):
            console.suggest(name)


def _list_actor(console: Console, dialect: Dialect, name: str) -> bool:
    """Says whether there was anything to list."""
    actor = console.films.person(name)
    credits = [] if actor is None else console.films.credits(actor)
    if not credits:
        console.say(*dialect.lines("not_listed", name=name))
        return False
    films = [f"{title} ({year_text(year)})" for title, year in credits]
    _show(console, dialect, name, "films", films)
    _show(console, dialect, name, "costars", _costars(console, name, credits))
    return True


def _costars(console: Console, name: str, credits: list[tuple[str, int | None]]) -> list[str]:
    shared: dict[str, int] = {}
    for title, year in set(credits):
        film = console.films.film(title, year)
        if film is None:
            raise DataError("The films are out of order. Run `sixdeg check` on the database.")
        for costar in set(console.films.cast(film)) - {name}:
            shared[costar] = shared.get(costar, 0) + 1
    return [
        f"{costar} (in {count} different films)" if count > 1 else costar
        for costar, count in sorted(shared.items())
    ]


def _show(console: Console, dialect: Dialect, name: str, heading: str, items: list[str]) -> None:
    lines = [f"{number:5}.) {item}" for number, item in enumerate(items, 1)]
    if len(lines) > 2 * _SHOWN_AT_EACH_END:
        lines[_SHOWN_AT_EACH_END:-_SHOWN_AT_EACH_END] = dialect.lines(f"skipped_{heading}")
    console.say(*dialect.lines(heading, name=name, count=len(items)), *lines)
    if not dialect.takes_arguments:
        console.pause(dialect.prompt("pause"))
