"""What the two course programs share: their arguments, their data and their prompts.

A whole run has to cost little more than starting Python, so nothing heavy is imported here.
"""

import sys

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg.cli._exit import ENDINGS, exit_status, mend_streams, note

MAX_LINE_BYTES = 1 << 20


class Console:
    """A dialogue through pipes or files, exact to the byte.

    Text is Latin-1 both here and in `films`, which makes each character one byte, unchanged.
    """

    raw = True

    def __init__(self, place: str | _core.Image) -> None:
        self.films = _core.Films(place, raw=self.raw)
        self._at_start = True

    def say(self, *lines: str) -> None:
        """Prints whole lines."""
        sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode("latin-1"))

    def ask(self, prompt: str) -> str:
        """Reads a name; an empty one at the end of input."""
        sys.stdout.buffer.write(prompt.encode("latin-1"))
        sys.stdout.buffer.flush()
        line = sys.stdin.buffer.readline(MAX_LINE_BYTES + 1)
        if len(line) > MAX_LINE_BYTES:
            raise DataError("A line of input is over 1 MiB long. Give one name a line.")
        if self._at_start:
            self._at_start = False
            if line.startswith((b"\xff\xfe", b"\xfe\xff")):
                note(
                    "The input looks like UTF-16, and names are matched as bytes. Save it as UTF-8."
                )
            line = line.removeprefix(b"\xef\xbb\xbf")
        return line.removesuffix(b"\n").removesuffix(b"\r").decode("latin-1")

    def pause(self, prompt: str) -> None:
        """Waits for a line."""
        self.ask(prompt)

    def suggest(self, name: str) -> None:
        """Offers help with an unknown name, which a transcript has no room for."""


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
            if on_terminal:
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
    console = Console
    if on_terminal:
        from sixdeg.cli._terminal_console import TerminalConsole

        console = TerminalConsole
    if place == "--demo":
        from sixdeg._demo import demo_image

        return console(demo_image())
    return console(place)
