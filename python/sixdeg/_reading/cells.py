"""Lines as rows of cells."""

import functools
import re
from collections import deque
from collections.abc import Iterable, Iterator

SEPARATORS = "\t,;|"
#: How far a quoted cell may run over line ends before its quote is taken as a plain character.
_MAX_LINES_IN_A_CELL = 100
_INSIDE_QUOTES = r'[^"]*(?:""[^"]*)*'

#: A line number and the cells.
Row = tuple[int, list[str]]


class _Splitter:
    """Splits as CSV does, except that a quote which does not enclose a whole cell is text.

    The `csv` module would drop the quotes of `"Macho Man" Randy Savage`, and let a title that
    opens a quote and never closes it swallow the rest of the file.
    """

    def __init__(self, separator: str) -> None:
        end, plain = rf"(?:{re.escape(separator)}|\Z)", rf"[^{re.escape(separator)}]*"
        self._cell = re.compile(
            rf' *"(?P<quoted>{_INSIDE_QUOTES})" *{end}|(?P<open> *"{_INSIDE_QUOTES}\Z)|{plain}{end}'
        )
        self._closing = re.compile(rf'{_INSIDE_QUOTES}(?:(?P<closed>" *{end})|\Z)')
        self._separator = separator

    def split(self, line: str, ahead: "_Lookahead | None" = None) -> list[str]:
        cells, at = [], 0
        while at < len(line):
            match = self._cell.match(line, at)
            assert match is not None
            if match["open"] and ahead and (rest := self._rest_of_cell(ahead)):
                line, at = line[at:] + rest, 0
            elif match["quoted"] is not None:
                cells.append(match["quoted"].replace('""', '"'))
                at = match.end()
            else:
                cells.append(match[0].partition(self._separator)[0])
                at += len(cells[-1]) + 1
        return [*cells, ""] if line.endswith(self._separator) else cells

    def _rest_of_cell(self, ahead: "_Lookahead") -> str:
        for count, line in enumerate(ahead.peek(_MAX_LINES_IN_A_CELL), 1):
            match = self._closing.match(line)
            if not match:
                break
            if match["closed"]:
                return "".join(f"\n{next(ahead)[1]}" for _ in range(count))
        return ""


class _Lookahead:
    def __init__(self, lines: Iterator[tuple[int, str]]) -> None:
        self._lines = lines
        self._held: deque[tuple[int, str]] = deque()

    def __iter__(self) -> "_Lookahead":
        return self

    def __next__(self) -> tuple[int, str]:
        return self._held.popleft() if self._held else next(self._lines)

    def peek(self, most: int) -> Iterator[str]:
        for index in range(most):
            if index == len(self._held):
                if (following := next(self._lines, None)) is None:
                    return
                self._held.append(following)
            yield self._held[index][1]


_splitter = functools.cache(_Splitter)


def split(line: str, separator: str) -> list[str]:
    """The cells of one line, unquoted and trimmed.

    >>> split('"Lee, Ann" , "Big" Al,"say ""hi"" now",', ",")
    ['Lee, Ann', '"Big" Al', 'say "hi" now', '']
    """
    cells = _splitter(separator).split(line) if '"' in line else line.split(separator)
    return [cell.strip() for cell in cells]


def rows(
    lines: Iterable[str],
    separator: str,
    first_line: int = 1,
    *,
    trim: bool = True,
    quotes: bool = True,
) -> Iterator[Row]:
    """The rows that have anything in them. A quoted cell may span lines, if `quotes` count."""
    splitter, ahead = _splitter(separator), _Lookahead(enumerate(lines, first_line))
    for number, line in ahead:
        cells = splitter.split(line, ahead) if quotes and '"' in line else line.split(separator)
        trimmed = [cell.strip() for cell in cells]
        if any(trimmed):
            yield number, trimmed if trim else cells
