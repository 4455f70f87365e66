"""The first difference between two outputs, shown so that it cannot be missed or miscopied."""

import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from sixdeg._io.wording import counted

FRAME, SPACE = "│", "·"
_AROUND = 28
_ESCAPES = {"\t": r"\t", "\r": r"\r", "\n": r"\n", "\\": r"\\", FRAME: r"\u2502", SPACE: r"\u00b7"}
_NAMES = {
    "": "the end of the output",
    " ": "a space",
    "\t": "a tab",
    "\r": "a carriage return",
    "\n": "the end of the line",
}


def as_text(output: bytes) -> str:
    """Bytes as characters, one for each byte that is not UTF-8."""
    return output.decode("utf-8", "surrogateescape")


def _is_stray_byte(character: str) -> bool:
    return "\udc80" <= character <= "\udcff"


def _show(character: str) -> str:
    code = ord(character)
    if character in _ESCAPES:
        return _ESCAPES[character]
    if _is_stray_byte(character) or code < 0x20 or code == 0x7F:
        return f"\\x{code & 0xFF:02x}"
    if not character.isprintable() or unicodedata.category(character).startswith("M"):
        return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
    return character


def visible(line: str, start: int = 0, stop: int | None = None) -> str:
    r"""Part of a line with nothing invisible in it. Different lines never look the same.

    >>> print(visible("\ta b \r\n"))
    \ta b·\r\n
    """
    trailing = len(line.rstrip(" \t\r\n"))
    return "".join(
        SPACE if character == " " and place >= trailing else _show(character)
        for place, character in enumerate(line[start:stop], start)
    )


def _describe(character: str) -> str:
    if character in _NAMES:
        return _NAMES[character]
    if _is_stray_byte(character):
        return f"the byte {_show(character)}, which is not UTF-8"
    code = "" if character.isascii() else f" (U+{ord(character):04X})"
    return f'"{_show(character)}"{code}'


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def shared_prefix(first: str, second: str) -> int:
    """How many characters two texts have in common at the start."""
    low = 0
    high = min(len(first), len(second))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if first[low:middle] == second[low:middle] else (low, middle - 1)
    return low


class Excerpt(NamedTuple):
    """One output's line around the difference, made visible."""

    before: str
    after: str
    #: What stands at the difference, in words.
    found: str
    #: What is to say of the rest of the line.
    remark: str

    @classmethod
    def of(cls, text: str, line_start: int, column: int) -> "Excerpt":
        """The excerpt at `column`, counted from 0."""
        line = text[line_start : text.find("\n", line_start) + 1 or None]
        start = max(0, column - _AROUND)
        stop = column + _AROUND
        remark = "" if line.endswith("\n") else "the output ends here"
        if len(line) > stop:
            remark = f"{counted(len(line) - stop, 'more character')} not shown"
        found = _describe(line[column : column + 1])
        return cls(visible(line, start, column), visible(line, column, stop), found, remark)


@dataclass(frozen=True)
class Difference:
    """Where two outputs first differ. `str()` draws it.

    Attributes:
        line: Counted from 1.
        column: Counted from 1, in characters.
    """

    line: int
    column: int
    _expected: Excerpt
    _actual: Excerpt

    def __str__(self) -> str:
        # Remarks stand outside the frame, so that all within it is output.
        first = max(1, self.column - _AROUND)
        lines = [
            f"Line {self.line}, column {self.column}: "
            f"expected {self._expected.found}, but got {self._actual.found}."
            + (f" Shown from column {first}:" if first > 1 else "")
        ]
        for label, (before, after, _, remark) in (
            ("expected", self._expected),
            ("actual", self._actual),
        ):
            line = f"{label:9}{FRAME}{before}{after}{FRAME}"
            lines.append(f"{line} ({remark})" if remark else line)
        return "\n".join([*lines, " " * (10 + _width(self._expected.before)) + "^"])


def first_difference(expected: bytes, actual: bytes) -> Difference | None:
    """`None` only if the two are the same bytes."""
    if expected == actual:
        return None
    wanted, got = as_text(expected), as_text(actual)
    place = shared_prefix(wanted, got)
    line_start = wanted.rfind("\n", 0, place) + 1
    column = place - line_start
    excerpts = (Excerpt.of(text, line_start, column) for text in (wanted, got))
    return Difference(wanted.count("\n", 0, place) + 1, column + 1, *excerpts)
