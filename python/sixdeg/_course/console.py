"""A dialogue through pipes or files, exact to the byte."""

import sys

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg._io.wording import decoded, printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

MAX_LINE_BYTES = 1 << 20


class Console:
    """Where a course program reads and writes, and the films that it asks.

    Text is Latin-1 both here and in raw `films`, which makes each character one byte, unchanged.
    """

    def __init__(self, films: _core.Films, source: "BinaryIO", sink: "BinaryIO") -> None:
        self.films = films
        self._source = source
        self._sink = sink
        self._at_start = True

    def say(self, *lines: str) -> None:
        """Prints whole lines."""
        self._sink.write("".join(f"{line}\n" for line in lines).encode("latin-1"))

    def ask(self, prompt: str) -> str:
        """Reads a name; an empty one at the end of input."""
        self._sink.write(prompt.encode("latin-1"))
        self._sink.flush()
        line = self._source.readline(MAX_LINE_BYTES + 1)
        if len(line) > MAX_LINE_BYTES:
            raise DataError("A line of input is over 1 MiB long. Give one name a line.")
        if self._at_start:
            self._at_start = False
            if line.startswith((b"\xff\xfe", b"\xfe\xff")) and b"\0" in line:
                print(
                    "The input is UTF-16, so no name can match. Save it as UTF-8.", file=sys.stderr
                )
            line = line.removeprefix(b"\xef\xbb\xbf")
        return line.removesuffix(b"\n").removesuffix(b"\r").decode("latin-1")

    def pause(self, prompt: str) -> None:
        """Waits for a line."""
        self.ask(prompt)

    def suggest(self, name: str) -> None:
        """Offers help with an unknown name, which a transcript has no room for."""


class ScreenConsole(Console):
    """A dialogue whose output is a terminal, which a name or title must not be able to control."""

    def say(self, *lines: str) -> None:
        """Prints whole lines, with control characters escaped."""
        self._sink.write("".join(f"{for_screen(decoded(line))}\n" for line in lines).encode())


def for_screen(line: str) -> str:
    """A line with every control character but the tab escaped."""
    return "\t".join(map(printable, line.split("\t")))
