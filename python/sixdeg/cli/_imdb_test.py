"""The `imdb-test` command."""

from sixdeg._course import imdb_test
from sixdeg._course.console import Console
from sixdeg._course.dialects import Dialect
from sixdeg._errors import DataError
from sixdeg.cli._course_program import Program
from sixdeg.cli._exit import note


class _ImdbTest(Program):
    name = "imdb-test"
    name_count = imdb_test.ARGUMENTS
    help = """\
Usage: imdb-test DATA|--demo
       imdb-test DATA|--demo NAME --dialect cs110

  List actors' films and co-stars as the course's sample program does. With
  output redirected, the output matches it byte for byte.

Options:
  --demo     Use the built-in films in place of the folder DATA.
  --dialect  Whose messages to follow. unsw and stanford have the same ones.

Example:
  echo 'Kevin Bacon' | imdb-test --demo
"""

    def refuse_names(self) -> None:
        note("Usage: imdb-test <actor>")

    def refuse_data(self, dialect: Dialect, cause: DataError) -> None:
        gap = "  " if dialect.takes_arguments else " "
        note(f"Data directory not found!{gap}Aborting...\n{cause}")

    def play(self, console: Console, dialect: Dialect, names: list[str]) -> None:
        imdb_test.play(console, dialect, names)


main = _ImdbTest().main
