"""How a file's lines become rows of cells. The core does the splitting."""

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from sixdeg import _core
from sixdeg._errors import ArgumentError
from sixdeg._io import arguments
from sixdeg._io.overlap import for_each
from sixdeg._io.text import TextFile

if TYPE_CHECKING:
    from sixdeg._core import _Tally

#: A comma may be part of a name, as in "Bacon, Kevin", so it is the last resort.
SEPARATORS = "\t;|,"
WHITESPACE = " \t"
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": WHITESPACE, " ": WHITESPACE}

#: A line number and the cells.
Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Layout:
    """Everything that is settled about a file before its rows are read.

    Attributes:
        separators: One character, as in CSV; or several, any run of which separates two cells.
        skip: How many lines at the top are titles, counts or the header.
        header: The header's cells, so that it is passed over wherever it comes.
        quotes: Whether quotes can enclose a cell.
        trim: Whether space around a cell is dropped.
        comments: A line that starts with one of these is a comment.
        spaced_comments: These start a comment only before a space.
    """

    separators: str
    skip: int = 0
    header: Sequence[str] = ()
    quotes: bool = True
    trim: bool = True
    comments: str = ""
    spaced_comments: str = ""


@dataclass(frozen=True)
class Given:
    """What the user said about a layout. `columns` has a heading, or a number from 1, for each."""

    separator: str | None = None
    no_header: bool = False
    columns: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def checked(
        cls,
        separator: str | None,
        no_header: bool,
        columns: Mapping[str, str | int] | None,
        known_columns: Sequence[str],
    ) -> "Given":
        """From a caller's arguments."""
        if separator is not None:
            arguments.text(separator, "separator")
            separator = _SEPARATOR_NAMES.get(separator.lower(), separator)
            is_one_mark = len(separator) == 1 and separator.isascii() and not separator.isalnum()
            if separator != WHITESPACE and (not is_one_mark or separator in '"\r\n\0'):
                raise ArgumentError('The separator must be one ASCII mark, "tab" or "space".')
        if not isinstance(columns, Mapping | None):
            raise ArgumentError(f'columns must be a dict, such as {{"{known_columns[0]}": "Who"}}.')
        headings = {}
        for column, heading in (columns or {}).items():
            arguments.choice(column, "A column", known_columns)
            text = str(heading) if type(heading) is int else heading
            headings[column] = arguments.text(text, "A heading")
            if no_header and column_number(headings[column]) is None:
                raise ArgumentError(
                    f"With no header, give a column by its number from 1, as in {column}=1."
                )
        return cls(separator, bool(no_header), headings)

    def separators(self) -> list[str]:
        """The separators that a table may have."""
        return [self.separator] if self.separator else list(SEPARATORS)


def column_number(heading: str) -> int | None:
    """The place, from 0, of a column that was given by its number."""
    if heading.isascii() and heading.isdigit() and len(heading) < 7 and int(heading) > 0:
        return int(heading) - 1
    return None


@functools.lru_cache(64)
def _line_reader(separators: str, comments: str, spaced_comments: str) -> _core.Reader:
    return _core.Reader(Layout(separators, comments=comments, spaced_comments=spaced_comments))


def split(line: str, separators: str, comments: str = "", spaced_comments: str = "") -> list[str]:
    """The cells of one line, unquoted and trimmed; none if all are empty.

    >>> split('"Lee, Ann" , "Big" Al,"say ""hi"" now",', ",")
    ['Lee, Ann', '"Big" Al', 'say "hi" now', '']
    """
    found = _line_reader(separators, comments, spaced_comments).rows(line, True)
    return found[0][1] if found else []


def has_two_cells(cells: list[str]) -> bool:
    """Whether a row has at least two cells with text."""
    return len(cells) - cells.count("") > 1


def find_separator(
    lines: Sequence[str], fits: Callable[[list[str]], bool] = has_two_cells
) -> str | None:
    """The first separator under which at least half of the lines fit."""
    for separator in SEPARATORS:
        count = 0
        for line in lines:
            if separator in line and fits(split(line, separator)):
                count += 1
        if count and count * 2 >= len(lines):
            return separator
    return None


def rows(blocks: Iterable[str], layout: Layout) -> Iterator[Row]:
    """The rows that have anything in them."""
    reader = _core.Reader(layout)
    for block in blocks:
        yield from reader.rows(block, False)
    yield from reader.rows("", True)


def feed(
    file: TextFile, layout: Layout, read: Callable[[_core.Reader, str, bool], object]
) -> "_Tally":
    """Hands each block of a file to one of the core's loaders, and gives the tally of lines."""
    reader = _core.Reader(layout)
    with file.placing():
        for_each(file.blocks(), lambda block: read(reader, block, False))
        read(reader, "", True)
    return reader.tally()
