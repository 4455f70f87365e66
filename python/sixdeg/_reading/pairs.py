"""A file of pairs of names, with or without a header."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from sixdeg._reading import cells
from sixdeg._reading.table import HEADER_WITHIN, Header, find_header
from sixdeg._reading.text import TextFile

_HEADINGS = {
    "source": "source,from,actor 1,name 1,person 1,actor a,name a,person a,start".split(","),  # noqa: SIM905
    "target": "target,to,actor 2,name 2,person 2,actor b,name b,person b,end".split(","),  # noqa: SIM905
}
# A comma may be part of a name, as in "Bacon, Kevin", so it is the last resort.
_SEPARATORS = "\t|;,"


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
    skipped = header.line if header else 0
    for line, text in enumerate(itertools.chain(top[skipped:], lines), skipped + 1):
        if text.strip(f' {_SEPARATORS}"') and not text.startswith("# "):
            names = _under(header, text) if header else _guessed(text, spaces)
            if not header or text != top[skipped - 1]:
                yield Pair(line, text, (names[0], names[1]) if len(names) == 2 else None)


def _under(header: Header, text: str) -> list[str]:
    row = cells.split(text, header.separator)
    if any(row[len(header.cells) :]):
        return []
    return [name for place in header.places.values() for name in row[place : place + 1] if name]


def _guessed(text: str, spaces: bool) -> list[str]:
    for separator in _SEPARATORS:
        if separator in text and len(names := [*filter(None, cells.split(text, separator))]) > 1:
            return names
    return text.split() if spaces else []
