"""The `six-degrees` command."""

import sys

from sixdeg._course import six_degrees
from sixdeg._course.console import Console
from sixdeg._course.dialects import Dialect
from sixdeg._errors import DataError
from sixdeg.cli._course_program import Program
from sixdeg.cli._exit import note


class _SixDegrees(Program):
    name = "six-degrees"
    name_count = six_degrees.ARGUMENTS
    help = """\
Usage: six-degrees DATA|--demo [--dialect unsw|stanford]
       six-degrees DATA|--demo SOURCE TARGET --dialect cs110

  Play Six Degrees of Kevin Bacon as the course's sample solution does. With
  output redirected, the output matches it byte for byte.

Options:
  --demo     Use the built-in films in place of the folder DATA.
  --dialect  Whose messages and search to follow.  [default: unsw]

Example:
  printf 'Jack Nicholson\\nMeryl Streep\\n' | six-degrees --demo
"""

    def refuse_names(self) -> None:
        sys.stdout.buffer.write(b"Usage: six-degrees <source-actor> <target-actor>\n")

    def refuse_data(self, dialect: Dialect, cause: DataError) -> None:
        sys.stdout.buffer.write(
            b"Failed to properly initialize the imdb database.\n"
            b"Please check to make sure the source files exist and that you have permission to "
            b"read them.\n"
        )
        sys.stdout.flush()
        note(str(cause))

    def play(self, console: Console, dialect: Dialect, names: list[str]) -> None:
        six_degrees.play(console, dialect, names)


main = _SixDegrees().main
