"""Results on standard output."""

import sys
from typing import Protocol

from sixdeg._io.wording import printable


def show(*lines: object) -> None:
    """Prints each value as one line of plain text."""
    sys.stdout.write("".join(f"{printable(str(line))}\n" for line in lines))


def show_json(value: object) -> None:
    """Prints a value as one line of JSON."""
    from sixdeg._io.json_output import as_json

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
