"""A table with one credit a row, or with one film a row and its cast in one cell or several."""

import re
from collections.abc import Mapping
from dataclasses import replace

from sixdeg._errors import DataError
from sixdeg._io.layout import WHITESPACE, Given, column_number, find_separator, split
from sixdeg._io.networks.headers import group_column
from sixdeg._io.remedies import HEADING, option, options
from sixdeg._io.table import Header, Table, find_header, heading_key, missing_header, places_in
from sixdeg._io.text import TextFile
from sixdeg._io.wording import listed, quoted
from sixdeg.sources import _headings
from sixdeg.sources._collector import Collector, Columns
from sixdeg.sources._people_columns import SEVERAL_COLUMNS, has_objects, with_people

_PEOPLE = ["actor", "cast", "last_name"]


def header_of(top: list[str], given: Given) -> Header | None:
    """The header of a table that has both people and titles."""
    numbered = {}
    named = {}
    for column, heading in given.columns.items():
        if (place := column_number(heading)) is None:
            named[column] = heading
        else:
            numbered[column] = place
    if numbered or given.no_header:
        return _by_numbers(top, given, numbered, named)
    separators = given.separators()
    required = list(dict.fromkeys(["title", *named]))
    header = find_header(top, _headings.headings(named), required, _PEOPLE, separators)
    if header is None and "title" not in named:
        # Under "name, cast", the name is the film's and not an actor's.
        headings = _headings.headings({**named, "title": "name"})
        header = find_header(top, headings, required, _PEOPLE[:2], separators)
    if header is None and not named:
        return _of_groups(top, given)
    return header and _with_wikidata_ids(header)


def _first_row(top: list[str], given: Given) -> Header | None:
    lines = [(number, line) for number, line in enumerate(top, 1) if line.strip()]
    if not lines:
        return None
    separator = given.separator or find_separator([line for _, line in lines]) or WHITESPACE
    return Header(lines[0][0], separator, split(lines[0][1], separator), {})


def _by_numbers(
    top: list[str], given: Given, numbered: dict[str, int], named: Mapping[str, str]
) -> Header | None:
    first = _first_row(top, given)
    if first is None:
        return None
    places = dict(numbered)
    if given.no_header:
        widest = max(len(split(line, first.separator)) for line in top)
        first = first._replace(line=0, cells=[""] * widest)
    else:
        free = ["" if place in numbered.values() else c for place, c in enumerate(first.cells)]
        places = places_in(free, _headings.headings(named)) | numbered
        if "cast" in numbered:
            places.pop("actor", None)
    is_whole = {"title", *named} <= {*places} and bool({*_PEOPLE} & {*places})
    if not is_whole or max(places.values()) >= len(first.cells):
        return None
    return first._replace(places=places)


def _of_groups(top: list[str], given: Given) -> Header | None:
    """A header such as "hero,comic"."""
    first = _first_row(top, given)
    if first is None or (group := group_column(first.cells)) is None:
        return None
    # Two columns of ids join other tables.
    if any(heading_key(cell).endswith("id") for cell in first.cells[:2]):
        return None
    return first._replace(places={"actor": 1 - group, "title": group})


def _with_wikidata_ids(header: Header) -> Header:
    keys = [heading_key(cell) for cell in header.cells]
    places = dict(header.places)
    for column, id_column in (("actor", "actor_id"), ("title", "film_id")):
        key = keys[places[column]] if column in places else ""
        if key.endswith("label") and key.removesuffix("label") in keys:
            places.setdefault(id_column, keys.index(key.removesuffix("label")))
    return header._replace(places=places)


def refusal(file: TextFile, top: list[str], given: Given) -> DataError:
    """Says what a table lacks, and gives advice that fits its first line."""
    first = _first_row(top, given)
    by_number = options(no_header=True, columns={"actor": 1, "title": 2})
    by_number += ", with your columns' numbers"
    if first is None:
        return file.error("the file is empty.")
    if given.no_header or any(map(column_number, given.columns.values())):
        return file.error(
            f"its first row has {len(first.cells)} cells, and an actor or a cast and a title must "
            f"be among them. With no header, give {by_number}."
        )
    names = {column: quoted(heading) for column, heading in given.columns.items()}
    wanted = [names.pop("title", '"title"'), *names.values()]
    if not {*_PEOPLE} & {*names}:
        wanted.append('"actor" or "cast"')
    problem = missing_header(top, listed(wanted))
    is_data = any(re.fullmatch(r"[\d.]+|.*\(\d{4}\)", cell) for cell in first.cells)
    if is_data:
        return file.error(
            f"{problem} If it has no header, give {by_number}. If it is one of several tables that "
            "are joined by id, give each a header: id,name or id,title or actor_id,movie_id."
        )
    by_heading = option("columns", {"title": HEADING, "actor": HEADING})
    return file.error(
        f"{problem} Name the columns with {by_heading}, or "
        f"{option('columns', {'cast': HEADING})} for a whole cast. "
        f"{SEVERAL_COLUMNS} A name in two columns is first_name and last_name. "
        f"If it has no header, give {by_number}."
    )


def format_of(table: Table) -> str:
    """The table's format, which is TMDB's if casts are lists of objects and films have ids."""
    has_id = "film_id" in table.header.places or _plain_id(table) is not None
    return "tmdb" if has_id and has_objects(table) else "table"


def _plain_id(table: Table) -> int | None:
    return places_in(table.header.cells, {"id": ["id"]}).get("id")


def read(table: Table, collector: Collector, chosen: Mapping[str, str]) -> None:
    """Reads a table of either kind."""
    places = table.header.places
    if all(cell.startswith("?") for cell in table.header.cells):
        raise table.file.error("these are SPARQL results in RDF's notation. Save them as CSV.")
    exact = _headings.is_export(places)
    columns = Columns(
        title=places["title"],
        year=places.get("year"),
        actor_id=places.get("actor_id"),
        film_id=places.get("film_id"),
        credit_position=places.get("credit_position"),
        cast_position=places.get("cast_position"),
        width=table.width,
    )
    if exact and "actor" in places:
        columns = replace(columns, actor=[places["actor"]])
    else:
        columns = with_people(columns, table, chosen, collector)
    if format_of(table) == "tmdb":
        # A spreadsheet may have spilt a long crew cell, which harms no cast.
        film_id = places.get("film_id", _plain_id(table))
        columns = replace(columns, film_id=film_id, id_prefix="tmdb ", width=Columns.width)
    table.note_on_titles()
    table.note_on_unused(columns.used())
    collector.read(table.file, replace(table.layout, trim=not exact), columns, exact=exact)
