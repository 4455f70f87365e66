"""Harvard CS50's three tables: people, movies, and the stars that join them by id."""

from collections.abc import Iterator

from sixdeg._reading.table import Table
from sixdeg._reading.text import TextFile
from sixdeg.sources._collector import Collector
from sixdeg.sources._summary import Reason

#: The columns of each file. Only a film's year may be missing.
PARTS = {
    "people": ["id", "name"],
    "movies": ["id", "title", "year"],
    "stars": ["person_id", "movie_id"],
}


def _rows(file: TextFile, part: str, collector: Collector) -> Iterator[list[str]]:
    columns = PARTS[part]
    collector.start(file.name)
    table = Table(file, {column: [column] for column in columns}, columns[:2])
    for collector.line, values, cells, overflows in table.records():
        if overflows or not values[0]:
            collector.remark(Reason.MALFORMED, "\t".join(cells))
        else:
            yield values


def _id(cell: str) -> str:
    """A spreadsheet drops leading zeros, and a data frame may add a decimal point."""
    return "cs50 " + cell.removesuffix(".0").lstrip("0")


def read(files: dict[str, TextFile], collector: Collector) -> None:
    """Reads the three files, given by the names in `PARTS`."""
    people: dict[str, int | None] = {}
    movies: dict[str, int | None] = {}
    for part, known in (("people", people), ("movies", movies)):
        for given, text, *year in _rows(files[part], part, collector):
            if (id := _id(given)) in known:
                collector.remark(Reason.REPEATED_ID, f"{given}\t{text}")
            else:
                known[id] = collector.film(text, year[0], id) if year else collector.actor(text, id)
                # The course asks about people with no film, and expects "not connected".
                collector.keep(**{"film" if year else "actor": known[id]})
    for person, movie in _rows(files["stars"], "stars", collector):
        collector.credit(people.get(_id(person)), movies.get(_id(movie)), f"{person}\t{movie}")
