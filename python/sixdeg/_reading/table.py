"""A table whose columns are found by their headings."""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from sixdeg._core import tidy
from sixdeg._reading import cells
from sixdeg._reading.text import TextFile
from sixdeg._wording import listed, quoted

#: How far down a header is looked for, under titles and notes.
HEADER_WITHIN = 50

#: For each column that is wanted, its usual headings, the likeliest first.
Headings = Mapping[str, Sequence[str]]


def heading_key(heading: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", tidy(heading).casefold())


class Header(NamedTuple):
    """Where a header is, and what it says."""

    line: int
    separator: str
    cells: list[str]
    #: The place of each wanted column that it has.
    places: dict[str, int]


def find_header(
    lines: Iterable[str],
    headings: Headings,
    required: Sequence[str],
    also_one_of: Sequence[str] = (),
) -> Header | None:
    """The first line that has every required column, under any separator."""
    for number, line in enumerate(itertools.islice(lines, HEADER_WITHIN), 1):
        found = []
        for separator in cells.SEPARATORS:
            row = cells.split(line, separator)
            keys: list[str | None] = [heading_key(cell) for cell in row]
            places = {}
            for column, names in headings.items():
                if key := next((key for key in map(heading_key, names) if key in keys), None):
                    places[column] = keys.index(key)
                    keys[places[column]] = None
            if {*required} <= {*places} and (not also_one_of or {*also_one_of} & {*places}):
                found.append(Header(number, separator, row, places))
        if found:
            return max(found, key=lambda header: (len(header.places), len(header.cells)))
    return None


class Record(NamedTuple):
    """One row."""

    line: int
    #: The wanted columns, in the order asked for; empty where the table or the row has none.
    values: list[str]
    cells: list[str]
    #: Whether it has text beyond the last heading, which means that its cells are out of step.
    overflows: bool


class Table:
    """The rows under a header. Titles above it, empty rows and repeats of it are passed over.

    Raises:
        DataError: If no line has the required columns, or one is there twice.
    """

    def __init__(
        self,
        file: TextFile,
        headings: Headings,
        required: Sequence[str],
        *,
        also_one_of: Sequence[str] = (),
        remedy: str = "",
    ) -> None:
        self._name, self._lines = file.name, file.lines()
        self._top = list(itertools.islice(self._lines, HEADER_WITHIN))
        header = find_header(self._top, headings, required, also_one_of)
        if header is None:
            first = next((line for line in self._top if line.strip()), None)
            if first is None:
                raise file.error("the file is empty.")
            named = {column: quoted([*names, column][0]) for column, names in headings.items()}
            either = listed([named[column] for column in also_one_of], "or")
            either *= not {*also_one_of} & {*required}
            wanted = listed([*(named[column] for column in required), *filter(None, [either])])
            raise file.error(
                f"no header row with {wanted} in the first {HEADER_WITHIN} lines. "
                f"The file starts {quoted(first)}. {remedy or 'Add or correct the header.'}"
            )
        keys = [heading_key(cell) for cell in header.cells]
        for place in header.places.values():
            if keys.count(keys[place]) > 1:
                twice = quoted(header.cells[place])
                raise file.error(
                    f"two columns are headed {twice}. Number them, or rename one.", header.line
                )
        self.header, self.header_text = header, self._top[header.line - 1]
        self._places = [header.places.get(column) for column in headings]

    def note_on_unused(self, also_used: Iterable[int] = ()) -> list[str]:
        """A note that names the columns which are not read, if there are any."""
        used = {*self.header.places.values(), *also_used}
        unused = [
            quoted(c, 30) for place, c in enumerate(self.header.cells) if c and place not in used
        ]
        more = [f"{len(unused) - 8} more"] * (len(unused) > 8)
        return [f"{self._name}: passed over the columns {listed(unused[:8] + more)}."] * bool(
            unused
        )

    def records(self, *, trim: bool = True, quotes: bool = True) -> Iterator[Record]:
        """The rows, once."""
        line, separator, headings, _ = self.header
        width = max(place for place, heading in enumerate(headings, 1) if heading)
        places = [width if place is None else place for place in self._places]
        lines = itertools.chain(self._top[line:], self._lines)
        for number, row in cells.rows(lines, separator, line + 1, trim=trim, quotes=quotes):
            known = row[:width]
            if known != headings[:width]:
                known += [""] * (width + 1 - len(known))
                yield Record(number, [known[place] for place in places], row, any(row[width:]))
