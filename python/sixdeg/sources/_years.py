"""A year, however it is written."""

import functools
import re

FIRST, LAST_PORTABLE, LAST = 1900, 2027, 2154

_NULLS = {"", "\\n", "?", "????", "-", "na", "n/a", "#n/a", "nan", "nat", "none", "null", "unknown"}
_NUMBER = re.compile(r"(\d)[,. '\u2019]?(\d{3})(?:[.,]0+)?|(\d{1,3})(?:[.,]0+)?")
_SCIENTIFIC = re.compile(r"\d[.,]\d{1,16}e\+?0?3")
_COMPACT_DATE = re.compile(r"(1[89]\d\d|2[01]\d\d)[01]\d[0-3]\d")
_IN_A_DATE = re.compile(r"(?<![\d:+])(?<!\d{2}:\d{2}[.,-])(?:1[89]|2[01])\d\d(?!\d)")


@functools.lru_cache(4096)
def read_year(text: str) -> int | None:
    """The year in a number or a date; `None` for a null.

    Of a range such as a series has, it is the first. A two-digit year could be in any century.

    >>> [read_year(text) for text in ("1994.0", "1994-10-14", "14/10/1994", "(1994)", "n/a")]
    [1994, 1994, 1994, 1994, None]

    Raises:
        ValueError: If the text has no year.
    """
    text = " ".join(text.lower().split())
    if text in _NULLS:
        return None
    if match := _NUMBER.fullmatch(text):
        return int("".join(match.groups("")))
    if _SCIENTIFIC.fullmatch(text):
        return round(float(text.replace(",", ".")))
    if match := _COMPACT_DATE.fullmatch(text):
        return int(match[1])
    if match := _IN_A_DATE.search(text):
        return int(match[0])
    raise ValueError(text)
