"""The course's check of `getCredits` and `getCast`."""

from sixdeg._errors import DataError
from sixdeg._game.console import Console
from sixdeg._wording import year_text

PROMPT = "Please enter the name of an actor or actress (or [enter] to quit): "
_SHOWN_AT_EACH_END = 10
_SKIPPING = ["", "", "", "", "", "    .... skipping one or more records... ", ""]


def play(console: Console) -> None:
    """Asks for names until one is empty."""
    while name := console.ask(PROMPT):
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
