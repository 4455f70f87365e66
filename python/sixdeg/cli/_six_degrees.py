"""The `six-degrees` command."""

import sys

from sixdeg._errors import DataError
from sixdeg._game import six_degrees
from sixdeg._game.console import Console
from sixdeg._game.dialects import DIALECTS
from sixdeg.cli._course_program import Program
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
        six_degrees.play(console, DIALECTS[options["--dialect"]])


main = _SixDegrees().main
