"""A table with one credit a row, or with one film a row and its cast in one cell or several."""

import ast
import contextlib
import itertools
import re
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping

from sixdeg._errors import DataError
from sixdeg._files import undo_inert
from sixdeg._reading.table import Headings, Record, Table, heading_key
from sixdeg._reading.text import TextFile
from sixdeg.sources._collector import LAST, Collector
from sixdeg.sources._summary import Reason

_USUAL = {
    "actor": "actor, actor name, actor/actress, actor or actress, actress, performer, person, "
    "person name, cast member, star, primary name, actor 1, actor 1 name, star 1, cast 1, "
    "lead actor, lead actress, name",
    "title": "title, movie title, film title, movie, film, movie name, film name, primary title, "
    "series title, original title, show, name",
    "year": "year, release year, year of release, movie year, film year, start year, title year, "
    "released year, release date, released, date",
    "actor_id": "actor id, person id, name id, nconst",
    "film_id": "film id, movie id, title id, tconst",
    "credit_position": "credit position",
    "cast_position": "cast position",
    "cast": "cast, actors, stars, starring, cast members, main cast",
}
COLUMNS = list(_USUAL)
CREDIT_COLUMNS = COLUMNS[:-1]
REMEDY = "Name the columns with --column actor=HEADING --column title=HEADING."

_PERSON_HEADING = re.compile(
    r"(lead|leading|supporting|main|co)?(actor|actress|star|cast(?=\d))\d*(name)?"
)
PLACEHOLDER = re.compile(
    r"[-\u2013\u2014?.\s]+|#?n/a|tb[acd]|unknown|etc\.?|others|various", re.IGNORECASE
)
_SEVERAL = re.compile(r"[;|]| / |\w \w+(?:,| &| and) \w+ \w")
YEAR_IN_TITLE = re.compile(r"(.*\S)\s+\(((?:1[89]|2[01])\d\d|\?{4})\)")
_SUFFIX = re.compile(r",(?=\s*(?:[JS]r|II+|IV)\b\.?\s*(?:,|$))")
#: How many rows are looked at to tell what separates the names in a cast.
_SAMPLE = 1000


def headings(chosen: Mapping[str, str], columns: Iterable[str] = COLUMNS) -> Headings:
    """The usual headings of each column, or the one that the user chose for it."""
    taken = {heading_key(heading) for heading in chosen.values()}
    usual = {
        column: [name for name in _USUAL[column].split(", ") if heading_key(name) not in taken]
        for column in columns
    }
    if "cast" in chosen:
        usual["actor"] = []
    return {column: [chosen[column]] if column in chosen else usual[column] for column in usual}


def is_export(columns: Collection[str]) -> bool:
    """Whether a table came from a database, so that its texts are already as they should be."""
    return "credit_position" in columns and "cast_position" in columns


def _position(cell: str) -> int:
    number = float(cell.replace(",", ".")) if cell.strip() else LAST
    if not 0 <= number <= LAST:
        raise ValueError(cell)
    return int(number)


def add_row(values: list[str], collector: Collector) -> None:
    """Adds one credit, given as `CREDIT_COLUMNS`."""
    name, title, year, actor_id, film_id, credit, cast = values
    if collector.exact and not credit and not cast and not (name and title):
        # An export has a row like this for an actor or a film with no credit.
        actor = collector.actor(name) if name else None
        return collector.keep(actor, collector.film(title, year) if title else None)
    row = f"{name}\t{title}\t{year}"
    try:
        positions = (_position(credit), _position(cast)) if credit or cast else ()
    except ValueError:
        return collector.remark(Reason.MALFORMED, "\t".join(values))
    if not (collector.exact or collector.verbatim):
        if PLACEHOLDER.fullmatch(name):
            collector.ledger.read += 1
            return collector.remark(Reason.DEBRIS, row)
        if _SEVERAL.search(name[:200]):
            collector.remark(Reason.SEVERAL, name)
    actor, film = collector.actor(name, _id(actor_id)), collector.film(title, year, _id(film_id))
    return collector.credit(actor, film, row, *positions)


def _id(cell: str) -> str:
    return "" if cell.lower() in ("\\n", "na", "n/a", "nan", "null") else cell.removesuffix(".0")


def open_table(file: TextFile, chosen: Mapping[str, str]) -> Table:
    """The table. Under "name, cast", the name is the film's and not an actor's."""
    required = list(dict.fromkeys(["title", *chosen]))
    try:
        return Table(file, headings(chosen), required, also_one_of=["actor", "cast"], remedy=REMEDY)
    except DataError:
        if chosen:
            raise
        with contextlib.suppress(DataError):
            return Table(
                file, headings({"title": "name"}), ["title"], also_one_of=["actor", "cast"]
            )
        raise


def read(file: TextFile, collector: Collector, chosen: Mapping[str, str]) -> None:
    """Reads a table of either kind."""
    table = open_table(file, chosen)
    places, keys = table.header.places, [heading_key(cell) for cell in table.header.cells]
    exact = is_export(places)
    collector.start(file.name, exact=exact)
    records = table.records(trim=not exact)
    people = [place for place, key in enumerate(keys) if _PERSON_HEADING.fullmatch(key)]
    wide, separator = places.get("actor") in people and len(people) > 1, ""
    wide &= "actor" not in chosen and "actor_id" not in places
    file.notes += table.note_on_unused(people if wide else ())
    if "cast" in places and ("actor" not in places or keys[places["actor"]] == "name"):
        sample = list(itertools.islice(records, _SAMPLE))
        records, separator = itertools.chain(sample, records), _cast_separator(sample)
        if separator == ",":
            file.notes.append(f"{file.name}: each cast was split at its commas.")
    for collector.line, (name, title, year, *rest, cast), cells, overflows in records:
        if overflows:
            collector.remark(Reason.MALFORMED, "\t".join(cells))
            continue
        title = undo_inert(title)
        if "year" not in places and not exact and (dated := YEAR_IN_TITLE.fullmatch(title[:2000])):
            title, year = dated.groups()
        if wide or separator:
            listed = [cells[place] for place in people if place < len(cells)]
            names = [name for name in (_split(cast, separator) if separator else listed) if name]
            if not names:
                collector.remark(Reason.NO_CAST, title)
            for name in names:
                add_row([name, title, year, "", rest[1], "", ""], collector)
        else:
            add_row([undo_inert(name), title, year, *rest], collector)


def _cast_separator(sample: list[Record]) -> str:
    """A comma may be part of a name, as in "Bacon, Kevin", so it comes last."""
    casts = [record.values[-1] for record in sample]
    return next((s for s in "|;\n" if sum(s in cast for cast in casts) * 10 > len(casts)), ",")


def _split(cast: str, separator: str) -> Iterator[str]:
    """The names in a cell, which may be a list as a data frame prints one."""
    if cast.startswith("[") and cast.endswith("]"):
        with contextlib.suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            with warnings.catch_warnings(action="ignore"):
                names = ast.literal_eval(cast)
            if all(isinstance(name, str) for name in names):
                return map(str, names)
    if separator != ",":
        return map(str.strip, cast.split(separator))
    # "Robert Downey, Jr." is one person. No cell holds a CR, so it can stand in for that comma.
    return (name.strip().replace("\r", ",") for name in _SUFFIX.sub("\r", cast).split(","))
