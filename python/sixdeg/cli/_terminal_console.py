"""The course programs on a terminal."""

import sys

from sixdeg._game.console import Console
from sixdeg._wording import printable


class TerminalConsole(Console):
    """A dialogue with a person: text is decoded, and cannot control the terminal."""

    def say(self, *lines: str) -> None:
        for line in lines:
            print("\t".join(map(printable, line.split("\t"))))

    def ask(self, prompt: str) -> str:
        print(prompt, end="", flush=True)
        return sys.stdin.readline().removesuffix("\n")
