"""Telling from a table's first rows how it gives people: one a row, several, or a whole cast."""

import html
import re
from collections.abc import Mapping
from dataclasses import replace

from sixdeg._io.remedies import HEADING, option
from sixdeg._io.table import Table, heading_key
from sixdeg._io.wording import quoted
from sixdeg.sources._collector import Collector, Columns
from sixdeg.sources._headings import ONE_OF_SEVERAL

_LIST = re.compile(r"""\[\s*(["'{]|\]$)""")
_TWO_NAMES = re.compile(r"\w \w[^,]*, *\w[^,]* \w")
_SEVERAL = re.compile(rf"[;|]|{_TWO_NAMES.pattern}|,.*,.*,")
_RATING = re.compile(r"\d+(\.\d+)?( ?/ ?\d+)?|[*\u2605\u2606\u2b50\u00bd\ufe0f ]+")
SEVERAL_COLUMNS = 'If several columns have people, head them "Actor 1", "Actor 2" and so on.'
_WORD_BREAK = re.compile(r"\s+|(?<=[a-z]{3})(?=[A-Z])")
_ACTING = re.compile(r"\b(actor|actress|cast|acting|star|starring|performer)s?\b")
_CREW = re.compile(
    r"direct|writ|produc|compos|edit|cinemato|camera|crew|self|archive|sound|music|design|"
    r"screenplay|creator|costume|visual effects|lighting|^art$"
)


def with_people(
    columns: Columns, table: Table, chosen: Mapping[str, str], collector: Collector
) -> Columns:
    """The columns, with those that hold people and their roles filled in."""
    places = table.header.places
    keys = [heading_key(cell) for cell in table.header.cells]
    sample = table.sample()
    several = [place for place, key in enumerate(keys) if ONE_OF_SEVERAL.fullmatch(key)]
    actor = places.get("actor")
    if actor is not None and "cast" in places and keys[actor] == "name":
        actor = None
    names = []
    if actor is not None:
        names = [row[actor] for row in sample if row[actor]]
    if actor in several and len(several) > 1 and "actor" not in chosen and "actor_id" not in places:
        columns = replace(columns, stars=several)
    elif actor is not None and (collector.verbatim or not _are_casts(names)):
        columns = replace(columns, actor=name_columns(table))
    elif actor is not None or "cast" in places:
        place = places["cast"] if actor is None else actor
        names = [row[place] for row in sample if row[place]]
        if not ({"actor", "cast"} & chosen.keys() or collector.verbatim):
            _refuse_numbers(table, place, names)
        columns = replace(columns, cast=(place, _separator(table, place, names)), actor_id=None)
    else:
        columns = replace(columns, actor=name_columns(table))
    words = sum(bool(re.search(r"[^\W\d]", name)) for name in names)
    are_words = words > 0 if columns.cast else words * 2 > len(names)
    has_no_numbers = not collector.verbatim and (are_words or bool(columns.stars))
    role = roles(table, sample, chosen, collector)
    return replace(columns, has_no_numbers=has_no_numbers, role=role)


def name_columns(table: Table) -> list[int]:
    """The column of a person's name, or those of its parts. Beside "surname", "name" is a part."""
    places = table.header.places
    if "actor" not in places:
        return [places[part] for part in ("first_name", "last_name") if part in places]
    actor = places["actor"]
    is_part = "last_name" in places and "first_name" not in places
    if is_part and heading_key(table.header.cells[actor]) == "name":
        last = places["last_name"]
        if not any(
            row[last] and row[last] in row[actor] and " " in row[actor] for row in table.sample(20)
        ):
            return [actor, last]
    return [actor]


def has_objects(table: Table) -> bool:
    """Whether the casts are lists of objects, as TMDB's are."""
    place = table.header.places.get("cast")
    return place is not None and any(re.match(r"\[\s*\{", row[place]) for row in table.sample(50))


def _are_casts(cells: list[str]) -> bool:
    """Whether most cells of a column hold several names."""
    lists = sum(bool(_LIST.match(cell)) for cell in cells)
    several = sum(bool(_SEVERAL.search(html.unescape(cell[:300]))) for cell in cells)
    return lists * 2 > len(cells) or (several * 2 > len(cells) and several > 1)


def _separator(table: Table, place: int, cells: list[str]) -> str | None:
    """A comma may be part of a name, as in "Bacon, Kevin", so others are tried first."""
    casts = [html.unescape(cell) for cell in cells if not _LIST.match(cell)]
    if len(casts) * 10 < len(cells) and any(re.match(r"\[\s*\{", cell) for cell in cells):
        return None
    for separator in "|;\n,/\u00b7\u2022\u3001\uff0c":
        count = sum(separator in cast for cast in casts)
        # The core splits at these marks anyway, so a few of them must not hide the commas.
        if separator in "|;\n" and count <= _lists_with_commas(casts, without=separator):
            continue
        if count * 10 > len(casts):
            if separator == ",":
                table.file.notes.append(f"{table.file.name}: each cast was split at its commas.")
            return separator
    long = [cast for cast in casts if len(_WORD_BREAK.split(cast)) >= 4]
    if len(long) * 2 > len(cells):
        heading = table.header.cells[place] or str(place + 1)
        raise table.file.error(
            f"nothing separates the names in a cast such as {quoted(long[0])}. Put commas or bars "
            "between them. If each cell is one person, give "
            f"{option('columns', {'actor': heading})}."
        )
    return ","


def _lists_with_commas(casts: list[str], without: str) -> int:
    """How many casts lack a mark, and have a comma between two full names."""
    return sum(without not in cast and bool(_TWO_NAMES.search(cast[:300])) for cast in casts)


def _refuse_numbers(table: Table, place: int, cells: list[str]) -> None:
    """A column called "Stars" may be a rating."""
    if cells and all(_RATING.fullmatch(cell) for cell in cells):
        raise table.file.error(
            f"the column {quoted(table.header.cells[place])} has numbers or stars, and not names. "
            f"Name the column of people with {option('columns', {'cast': HEADING})}. "
            f"{SEVERAL_COLUMNS}"
        )


def roles(
    table: Table, sample: list[list[str]], chosen: Mapping[str, str], collector: Collector
) -> tuple[int, list[str]] | None:
    """The column that says what each person did, and its values whose credits are taken.

    A column called "role" may hold the names of characters, so its values decide.
    """
    place = table.header.places.get("role")
    if place is None or collector.verbatim:
        return None
    values = [row[place].lower() for row in sample if row[place]]
    jobs = [value for value in values if _ACTING.search(value) or _CREW.search(value)]
    acting = [value for value in jobs if value in ("actor", "actress")]
    are_jobs = len(jobs) * 10 > len(values) * 8 or len(acting) * 3 > len(values)
    if "role" not in chosen and not are_jobs:
        return None
    collector.has_used_categories = True
    if not collector.categories:
        return None
    taken = {*collector.categories, *(kind.replace("_", " ") for kind in collector.categories)}
    if {"actor", "actress"} <= taken:
        taken |= {"cast", "acting", "actors", "star", "performer", "voice"}
        taken |= {value for value in values if _ACTING.search(value)}
    return place, sorted(taken)
