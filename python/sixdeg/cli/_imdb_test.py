"""The `imdb-test` program: the course's check of `getCredits` and `getCast`."""

from sixdeg._dialects import IMDB_TEST_PROMPT
from sixdeg._errors import DataError
from sixdeg._wording import year_text
from sixdeg.cli._console import Console, Program
from sixdeg.cli._exit import note

_SHOWN_AT_EACH_END = 10
_SKIPPING = ["", "", "", "", "", "    .... skipping one or more records... ", ""]


class _ImdbTest(Program):
    name = "imdb-test"
    flags = {}  # noqa: RUF012
    help = """\
Usage: imdb-test DATA|--demo

  List actors' films and co-stars as the course's sample program does. With
  input or output redirected, the output matches it byte for byte.

Options:
  --demo  Use the built-in films in place of the folder DATA.

Example:
  echo 'Kevin Bacon' | imdb-test --demo
"""

    def refuse_data(self, cause: DataError) -> None:
        note(f"Data directory not found! Aborting...\n{cause}")

    def play(self, console: Console, options: dict[str, str]) -> None:
        while name := console.ask(IMDB_TEST_PROMPT):
            actor = console.films.person(name)
            credits = [] if actor is None else console.films.credits(actor)
            if not credits:
                console.say(
                    f"We're sorry, but {name} doesn't appear to be in our database.",
                    "Perhaps someone else?",
                )
                console.suggest(name)
                continue
            console.say(f"{name} has starred in {len(credits)} films.", "These films are:")
            _show(console, [f"{title} ({year_text(year)})" for title, year in credits])
            costars = _costars(console, name, credits)
            console.say(
                f"{name} has worked with {len(costars)} other people.", "Those other people are:"
            )
            _show(console, costars)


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


def _show(console: Console, items: list[str]) -> None:
    lines = [f"{number:5}.) {item}" for number, item in enumerate(items, 1)]
    if len(lines) > 2 * _SHOWN_AT_EACH_END:
        lines[_SHOWN_AT_EACH_END:-_SHOWN_AT_EACH_END] = _SKIPPING
    console.say(*lines)
    console.pause("[Press enter to continue]")


main = _ImdbTest().main
