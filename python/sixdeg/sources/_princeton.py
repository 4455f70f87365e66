"""Sedgewick and Wayne's lists: `Title (year)/name/name`, a film a line."""

import re

from sixdeg._reading.text import TextFile
from sixdeg.sources._collector import Collector
from sixdeg.sources._summary import Reason

# A title may hold a slash, so it runs up to the year. "(2002 I)" numbers films of one year.
_YEAR = re.compile(r"\((\d{4}|\?{4})(?:[ /]([IVXL]+))?\)((?: \(\w+\))?)\s*(?:/|$)")


def recognises(lines: list[str]) -> bool:
    """Whether a good part of the lines are films with casts."""
    films = sum(bool((year := _YEAR.search(line)) and year[0].endswith("/")) for line in lines)
    return films * 3 >= len(lines) > 0


def read(file: TextFile, collector: Collector) -> None:
    """Reads one list."""
    collector.start(file.name)
    for collector.line, line in enumerate(file.lines(), 1):
        # A spreadsheet pads lines with its own separator.
        if not (line := line.rstrip("/,; \t")):
            continue
        if not (match := _YEAR.search(line)):
            collector.remark(Reason.MALFORMED, line)
            continue
        year, numeral, kind = match.groups("")
        title = line[: match.start()].strip() + f" ({numeral})" * bool(numeral) + kind
        film = collector.film(title, year)
        names = [name for name in line[match.end() :].split("/") if name.strip()]
        if not names:
            collector.remark(Reason.NO_CAST, line)
        for name in names:
            collector.credit(collector.actor(name), film, f"{name}\t{title}\t{year}")
