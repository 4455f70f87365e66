"""The game."""

from sixdeg import _core
from sixdeg._game.console import Console
from sixdeg._game.dialects import Dialect
from sixdeg._wording import link_sentence

#: An actor, a title, a year and a co-star.
CourseLink = tuple[str, str, int | None, str]


def play(console: Console, dialect: Dialect) -> None:
    """Asks for pairs of names until one is empty."""
    while (source := _ask_actor(console, dialect, dialect.source_prompt)) is not None:
        if (target := _ask_actor(console, dialect, dialect.target_prompt)) is None:
            break
        if source == target:
            console.say(dialect.same_name)
        else:
            links = _chain(console.films, dialect, source, target)
            lines = [f"\t{link_sentence(*link)}" for link in links]
            console.say("", *(lines or [dialect.no_chain]), "")
    console.say(dialect.farewell)


def _ask_actor(console: Console, dialect: Dialect, prompt: str) -> int | None:
    while name := console.ask(prompt):
        if (actor := console.films.person(name)) is not None:
            return actor
        console.say(dialect.unknown_name.format(name))
        console.suggest(name)
    return None


def _chain(films: _core.Films, dialect: Dialect, source: int, target: int) -> list[CourseLink]:
    """The links from `source` to `target`; none if they are too far apart for the dialect."""
    backwards = dialect.starts_from_fewer_credits and (
        len(films.credits(target)) < len(films.credits(source))
    )
    start, end = (target, source) if backwards else (source, target)
    links = []
    actor = films.name(start)
    for film, costar in films.chain(start, end, dialect.max_degrees) or ():
        assert film is not None
        links.append((costar, *film, actor) if backwards else (actor, *film, costar))
        actor = costar
    return links[::-1] if backwards else links
