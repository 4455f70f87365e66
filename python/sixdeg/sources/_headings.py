"""The headings that tables of credits really have."""

import re
from collections.abc import Collection, Iterable, Mapping

from sixdeg._io.table import Headings, heading_key

# A heading that ends in "label" is Wikidata's. The column without that ending holds the id.
_USUAL = {
    "actor": "actor label, cast member label, cast label, actress label, performer label, "
    "person label, actor, actor name, actor/actress, actor or actress, actress, performer, person, "
    "person name, cast member, star, primary name, actor 1, actor 1 name, star 1, cast 1, "
    "lead actor, lead actress, name",
    "title": "film label, movie label, title, movie title, film title, movie, film, movie name, "
    "film name, primary title, series title, original title, show, item label, work label, name",
    "year": "year, release year, year of release, movie year, film year, start year, title year, "
    "released year, release date, released, publication date, pub date, date published, date",
    "actor_id": "actor id, person id, name id, nconst",
    "film_id": "film id, movie id, title id, tconst",
    "credit_position": "credit position",
    "cast_position": "cast position",
    "cast": "cast, actors, stars, starring, cast members, main cast, actors list, actor list, "
    "cast list, actor names, cast names, casts, star cast, actors names, top cast",
    "role": "category, job, department, credit type, role type, role",
    "first_name": "first name, actor first name, given name, forename, fname",
    "last_name": "last name, actor last name, family name, surname, lname",
}
COLUMNS = list(_USUAL)
#: The columns of a table with one credit a row, in the order in which the core takes them.
CREDIT_COLUMNS = COLUMNS[:7]
#: "Star2", "Actor 3 name" and the like.
ONE_OF_SEVERAL = re.compile(
    r"(lead|leading|supporting|main|co)?(actor|actress|star|cast(?=\d))\d*(name)?"
)
_ID = re.compile(r"\w*id|tconst|nconst|[pm]id|film|movie|item|work|castmember|cast")
_KEYS = {heading_key(name) for names in _USUAL.values() for name in names.split(", ")}


def headings(chosen: Mapping[str, str], columns: Iterable[str] = COLUMNS) -> Headings:
    """The usual headings of each column, or the one that the user chose for it."""
    taken = {heading_key(heading) for heading in chosen.values()}
    found = {}
    for column in columns:
        if column in chosen:
            found[column] = [chosen[column]]
        elif column == "actor" and {"cast", "first_name", "last_name"} & chosen.keys():
            found[column] = []
        else:
            usual = _USUAL[column].split(", ")
            found[column] = [name for name in usual if heading_key(name) not in taken]
    return found


def is_usual(heading: str) -> bool:
    """Whether any reader of credits could want the column with this heading."""
    key = heading_key(heading[:200])
    return key in _KEYS or bool(ONE_OF_SEVERAL.fullmatch(key) or _ID.fullmatch(key))


def is_export(columns: Collection[str]) -> bool:
    """Whether a table came from a database, so that its texts are already as they should be."""
    return "credit_position" in columns and "cast_position" in columns
