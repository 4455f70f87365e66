"""The `imdb-test` command."""

from sixdeg._errors import DataError
from sixdeg._game import imdb_test
from sixdeg._game.console import Console
from sixdeg.cli._course_program import Program
from sixdeg.cli._exit import note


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
        imdb_test.play(console)


main = _ImdbTest().main
