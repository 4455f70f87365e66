"""The course programs on a terminal, with completion and suggestions."""

from collections.abc import Iterator
from typing import BinaryIO

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from sixdeg import _core
from sixdeg._course.console import Console, for_screen
from sixdeg._io.wording import listed, printable
from sixdeg._names import matches
from sixdeg.cli._prompt import Prompt


class _Names(Completer):
    def __init__(self, films: _core.Films) -> None:
        self._films = films

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        found = self._films.find_people(document.text, 8)
        slips = (_core.Likeness.CLOSE, _core.Likeness.REMOTE)
        begun = [one for one in found if one.likeness not in slips]
        for one in begun or found:
            name, _, film = matches.match(self._films, one.id, one.connections)
            start = -len(document.text_before_cursor)
            yield Completion(name, start, printable(name), printable(str(film or "")))


class TerminalConsole(Console):
    """A dialogue with a person: text is decoded, and cannot control the terminal."""

    def __init__(self, films: _core.Films, source: BinaryIO, sink: BinaryIO) -> None:
        super().__init__(films, source, sink)
        self._prompt = Prompt(_Names(films))

    def say(self, *lines: str) -> None:
        for line in lines:
            print(for_screen(line))

    def ask(self, prompt: str) -> str:
        return self._prompt.ask(prompt) or ""

    def suggest(self, name: str) -> None:
        if names := matches.unknown_person(self.films, name).suggestions:
            self.say(f"Did you mean {listed(names, 'or')}? Tab completes names.")
