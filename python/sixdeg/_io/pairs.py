"""A file of pairs of names, with or without a header."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from sixdeg._io.layout import SEPARATORS, find_separator, split
from sixdeg._io.table import HEADER_WITHIN, Header, find_header, layout_under, note_on_titles
from sixdeg._io.text import TextFile
from sixdeg._io.wording import counted

#: Most lines are two bare names and a tab, and this spares them the reader.
_PLAIN_PAIR = re.compile(r"(\w[^\t]*)(?<=[\w.)])\t(\w[^\t]*)(?<=[\w.)])")
_PEOPLE = ("actor", "name", "person")


def _headings(number: int, letter: str) -> list[str]:
    numbered = [f"{word} {mark}" for mark in (number, letter) for word in _PEOPLE]
    return [*numbered, f"actor {number}/actress {number}", f"actor/actress {number}"]


_HEADINGS = {
    "source": ["source", "from", *_headings(1, "a"), "start"],
    "target": ["target", "to", *_headings(2, "b"), "end"],
}


class Pair(NamedTuple):
    """A line, and its two names if it has exactly two."""

    line: int
    text: str
    names: tuple[str, str] | None


def read_pairs(file: TextFile, *, spaces: bool) -> Iterator[Pair]:
    """Each line that is not blank or a comment. With `spaces`, a space may separate the names.

    From a pipe, nothing is read ahead, so a header has to be the first line.
    """
    lines = file.lines()
    top = list(itertools.islice(lines, HEADER_WITHIN if file.path.is_file() else 1))
    header = find_header(top, _HEADINGS, list(_HEADINGS))
    skipped = 0
    if header:
        layout = layout_under(header, top)
        note_on_titles(file, header.line, layout, top)
        skipped = layout.skip
    comments = 0
    for line, text in enumerate(itertools.chain(top[skipped:], lines), skipped + 1):
        if text.startswith("# "):
            comments += 1
        elif text.strip(f' {SEPARATORS}"') and not (header and text == top[header.line - 1]):
            names = _under(header, text) if header else _guessed(text, spaces)
            yield Pair(line, text, (names[0], names[1]) if len(names) == 2 else None)
    if comments:
        file.notes.append(f"{file.name}: passed over {counted(comments, 'comment')}.")


def _under(header: Header, text: str) -> list[str]:
    row = split(text, header.separator)
    if any(row[len(header.cells) :]):
        return []
    return [name for place in header.places.values() for name in row[place : place + 1] if name]


def _guessed(text: str, spaces: bool) -> list[str]:
    if plain := _PLAIN_PAIR.fullmatch(text):
        return [plain[1], plain[2]]
    if separator := find_separator([text]):
        return [name for name in split(text, separator) if name]
    return text.split() if spaces else []
