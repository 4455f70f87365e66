"""What the two course commands share: their arguments, their data and their endings.

A whole run has to cost little more than starting Python, so nothing heavy is imported here.
"""

import sys

from sixdeg import _core
from sixdeg._demo import demo_image
from sixdeg._errors import DataError
from sixdeg._game.console import Console
from sixdeg.cli._exit import ENDINGS, exit_status, mend_streams, note


class Program:
    """A course program's name and its fixed messages."""

    name: str
    help: str
    #: Each flag's choices, the default first.
    flags: dict[str, tuple[str, ...]]

    def refuse_data(self, cause: DataError) -> None:
        """Says, in the course's words, that the data did not open."""
        raise NotImplementedError

    def play(self, console: Console, options: dict[str, str]) -> None:
        """Holds the dialogue."""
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
        places, options = self._parse(arguments)
        on_terminal = sys.stdin.isatty() and sys.stdout.isatty()
        if len(places) != 1 or any(options[flag] not in self.flags[flag] for flag in options):
            note(f"Usage: {self.name} <data-files-path>")
            if on_terminal and places:
                note(f"For the options, try `{self.name} --help`.")
            elif on_terminal:
                note(f"No data at hand? Try `{self.name} --demo`, or --help.")
            return 1
        try:
            console = _open(places[0], on_terminal)
        except DataError as error:
            self.refuse_data(error)
            return 1
        self.play(console, options)
        return 0

    def _parse(self, arguments: list[str]) -> tuple[list[str], dict[str, str]]:
        """Splits arguments into places and options. An unknown flag leaves no place."""
        places = []
        options = {flag: choices[0] for flag, choices in self.flags.items()}
        rest = iter(arguments)
        for argument in rest:
            flag, equals, value = argument.partition("=")
            if flag in options:
                options[flag] = value if equals else next(rest, "")
            elif argument.startswith("--") and argument != "--demo":
                return [], options
            else:
                places.append(argument)
        return places, options


def _open(place: str, on_terminal: bool) -> Console:
    films = _core.Films(demo_image() if place == "--demo" else place, raw=not on_terminal)
    if on_terminal:
        from sixdeg.cli._terminal_console import TerminalConsole

        return TerminalConsole(films, sys.stdin.buffer, sys.stdout.buffer)
    return Console(films, sys.stdin.buffer, sys.stdout.buffer)
