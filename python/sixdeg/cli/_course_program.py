"""What the two course commands share: their arguments, their data and their endings.

A whole run has to cost little more than starting Python, so nothing heavy is imported here.
"""

import os
import sys

from sixdeg import _core
from sixdeg._course.console import Console, ScreenConsole
from sixdeg._course.demo import demo_image
from sixdeg._course.dialects import DIALECTS, Dialect
from sixdeg._errors import DataError
from sixdeg.cli._exit import ENDINGS, exit_status, mend_streams, note

_BAD_ARGUMENTS = 1
_NO_DATA = 1
_NO_DATA_IN_CS110 = 2


class Program:
    """A course program's name and its fixed messages."""

    name: str
    help: str
    #: How many names follow the data, in a dialect that takes arguments.
    name_count: int

    def refuse_names(self) -> None:
        """Says, in the course's words, that the number of names is wrong."""
        raise NotImplementedError

    def refuse_data(self, dialect: Dialect, cause: DataError) -> None:
        """Says, in the course's words, that the data did not open."""
        raise NotImplementedError

    def play(self, console: Console, dialect: Dialect, names: list[str]) -> None:
        """Holds the dialogue, or answers for the names."""
        raise NotImplementedError

    def main(self) -> int:
        """Runs the program, and returns its exit status."""
        mend_streams()
        try:
            status = self._run(sys.argv[1:])
            sys.stdout.flush()
        except ENDINGS as ending:
            return exit_status(self.name, ending, failure=1)
        return status

    def _run(self, arguments: list[str]) -> int:
        if arguments in (["--help"], ["-h"]):
            sys.stdout.write(self.help)
            return 0
        words, dialect = _parse(arguments)
        if dialect and dialect.takes_arguments:
            if len(words) != 1 + self.name_count:
                self.refuse_names()
                return _BAD_ARGUMENTS
        elif not dialect or len(words) != 1:
            self._refuse_arguments(words)
            return _BAD_ARGUMENTS
        place, *names = words
        try:
            console = _open(place, dialect)
        except DataError as error:
            self.refuse_data(dialect, error)
            return _NO_DATA_IN_CS110 if dialect.takes_arguments else _NO_DATA
        self.play(console, dialect, [os.fsencode(name).decode("latin-1") for name in names])
        return 0

    def _refuse_arguments(self, words: list[str]) -> None:
        note(f"Usage: {self.name} <data-files-path>")
        if _on_terminal() and words:
            note(f"For the options, try `{self.name} --help`.")
        elif _on_terminal():
            note(f"No data at hand? Try `{self.name} --demo`, or --help.")


def _parse(arguments: list[str]) -> tuple[list[str], Dialect | None]:
    """The arguments that are not options, and the dialect. A wrong option leaves no dialect."""
    words: list[str] = []
    dialect = Dialect.name
    rest = iter(arguments)
    for argument in rest:
        flag, equals, value = argument.partition("=")
        if argument == "--":
            words += rest
        elif flag == "--dialect":
            dialect = value if equals else next(rest, "")
        elif argument.startswith("--") and argument != "--demo":
            return words, None
        else:
            words.append(argument)
    return words, DIALECTS.get(dialect)


def _on_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def _open(place: str, dialect: Dialect) -> Console:
    interactive = _on_terminal() and not dialect.takes_arguments
    films = _core.Films(demo_image() if place == "--demo" else place, raw=not interactive)
    if interactive:
        from sixdeg.cli._terminal_console import TerminalConsole

        return TerminalConsole(films, sys.stdin.buffer, sys.stdout.buffer)
    if sys.stdout.isatty():
        return ScreenConsole(films, sys.stdin.buffer, sys.stdout.buffer)
    return Console(films, sys.stdin.buffer, sys.stdout.buffer)
