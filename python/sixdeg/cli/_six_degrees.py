"""The `six-degrees` program: the course's game."""

import sys

from sixdeg import _core
from sixdeg._dialects import DIALECTS, Dialect
from sixdeg._errors import DataError
from sixdeg._game import course_chain
from sixdeg._wording import link_sentence
from sixdeg.cli._console import Console, Program
from sixdeg.cli._exit import note


class _SixDegrees(Program):
    name = "six-degrees"
    flags = {"--dialect": tuple(DIALECTS)}  # noqa: RUF012
    help = """\
Usage: six-degrees DATA|--demo [--dialect unsw|stanford]

  Play Six Degrees of Kevin Bacon as the course's sample solution does. With
  input or output redirected, the output matches it byte for byte.

Options:
  --demo     Use the built-in films in place of the folder DATA.
  --dialect  Whose prompts and search to follow.  [default: unsw]

Example:
  printf 'Jack Nicholson\\nMeryl Streep\\n' | six-degrees --demo
"""

    def refuse_data(self, cause: DataError) -> None:
        sys.stdout.buffer.write(
            b"Failed to properly initialize the imdb database.\n"
            b"Please check to make sure the source files exist and that you have permission to "
            b"read them.\n"
        )
        sys.stdout.flush()
        note(str(cause))

    def play(self, console: Console, options: dict[str, str]) -> None:
        dialect = DIALECTS[options["--dialect"]]
        while (source := _ask_actor(console, dialect, dialect.source_prompt)) is not None:
            if (target := _ask_actor(console, dialect, dialect.target_prompt)) is None:
                break
            console.say(*_answer(console.films, dialect, source, target))
        console.say(dialect.farewell)


def _ask_actor(console: Console, dialect: Dialect, prompt: str) -> int | None:
    while name := console.ask(prompt):
        if (actor := console.films.person(name)) is not None:
            return actor
        console.say(dialect.unknown_name.format(name))
        console.suggest(name)
    return None


def _answer(films: _core.Films, dialect: Dialect, source: int, target: int) -> list[str]:
    if source == target:
        return [dialect.same_name]
    links = course_chain(films, dialect, source, target)
    return ["", *([f"\t{link_sentence(*link)}" for link in links] or [dialect.no_chain]), ""]


main = _SixDegrees().main
