"""Results on standard output."""

import json
import re
import sys
from typing import Protocol

from sixdeg._wording import printable

# JSON escapes the ASCII controls by itself; a terminal obeys these too.
_RISKY = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def show(*lines: object) -> None:
    """Prints each value as one line of plain text."""
    sys.stdout.write("".join(f"{printable(str(line))}\n" for line in lines))


def as_json(value: object) -> str:
    """A value as one line of JSON."""
    text = _encode(value)
    return text if text.isprintable() else _RISKY.sub(lambda m: f"\\u{ord(m[0]):04x}", text)


def show_json(value: object) -> None:
    """Prints a value as one line of JSON."""
    sys.stdout.write(f"{as_json(value)}\n")


class Report(Protocol):
    """A result whose text is lines that are safe to print."""

    def to_dict(self) -> dict[str, object]:
        """Its JSON object."""


def show_report(report: Report, form: str) -> None:
    """Prints a result as text or as JSON."""
    if form == "json":
        show_json(report.to_dict())
    else:
        show(*str(report).split("\n"))
