"""Sedgewick and Wayne's lists: `Title (year)/name/name`, a film a line."""

import re

from sixdeg._io.text import TextFile
from sixdeg.sources._collector import Collector
from sixdeg.sources._reasons import Reason

# A title may hold a slash, so it runs up to the year. "(2002 I)" numbers films of one year.
# "{{SUSPENDED}}" is IMDb's remark on a production, and no part of the title.
_YEAR = re.compile(r"\((\d{4}|\?{4})(?:[ /]([IVXL]+))?\)((?: \(\w+\))?)(?: \{\{\w+\}\})?\s*(?:/|$)")


def recognises(lines: list[str]) -> bool:
    """Whether a good part of the lines are films with casts."""
    films = sum(bool((year := _YEAR.search(line)) and year[0].endswith("/")) for line in lines)
    return films * 3 >= len(lines) > 0


def read(file: TextFile, collector: Collector) -> None:
    """Reads one list."""
    collector.start(file.name)
    for number, line in enumerate(file.lines(), 1):
        # A spreadsheet pads lines with its own separator.
        text = line.rstrip("/,; \t")
        if not text:
            continue
        match = _YEAR.search(text)
        if not match:
            collector.remark(number, Reason.MALFORMED, text)
            continue
        year, numeral, kind = match.groups("")
        title = text[: match.start()].strip()
        if numeral:
            title += f" ({numeral})"
        cast = [(name, "") for name in text[match.end() :].split("/") if name.strip()]
        collector.add_film(number, title + kind, year, "", cast)
