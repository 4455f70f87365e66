"""TMDB's credits table: a film a row, with its cast as JSON."""

import json

from sixdeg._reading.table import Table
from sixdeg._reading.text import TextFile
from sixdeg.sources._collector import Collector
from sixdeg.sources._summary import Reason

HEADINGS = {
    "id": ["movie id", "id"],
    "title": ["title"],
    "cast": ["cast"],
    "year": ["year", "release date"],
}
REQUIRED = ["id", "title", "cast"]


def _cast(cell: str) -> list[tuple[str, str]] | None:
    """Each name and id, or `None` if the cell is not a cast."""
    try:
        members = json.loads(cell)
        cast = [(member["name"] or "", f"tmdb {member['id']}") for member in members]
    except (ValueError, TypeError, KeyError, RecursionError):
        return None
    return cast if isinstance(members, list) and all(isinstance(n, str) for n, _ in cast) else None


def read(file: TextFile, collector: Collector) -> None:
    """Reads one table. A spreadsheet may have spilt a long crew cell, which harms no cast."""
    collector.start(file.name)
    for collector.line, (id, title, cell, year), cells, _ in Table(
        file, HEADINGS, REQUIRED
    ).records():
        if (cast := _cast(cell)) is None:
            collector.remark(Reason.MALFORMED, "\t".join(cells))
        elif not cast:
            collector.remark(Reason.NO_CAST, title)
        else:
            film = collector.film(title, year, id and f"tmdb {id}")
            for name, person in cast:
                collector.credit(collector.actor(name, person), film, f"{name}\t{title}")
