"""What some text matches, and the errors that suggest it."""

import re
from typing import NamedTuple

from sixdeg import _core
from sixdeg._errors import UnknownNameError
from sixdeg._io.wording import listed, quoted
from sixdeg._names.film import Film
from sixdeg._names.ids import Person, PersonId

#: How many namesakes are listed.
SHOWN = 5
_DATED = r"(?s)(.*?\S)\s*(?:[(\[](\d{4}|\?{4})[)\]]|\s((?:18|19|2[01])\d\d))"

#: A graph, or only its names.
Names = _core.Graph | _core.NameList


class Match(NamedTuple):
    """Someone whose name answers a query.

    Attributes:
        connections: Their number of credits, or of links in and out in a plain network.
        known_for: One of their films, to tell namesakes apart; `None` in a plain network.
    """

    name: Person
    connections: int
    known_for: Film | None

    def __str__(self) -> str:
        return f"{self.name}, of {self.known_for}" if self.known_for else str(self.name)

    def to_dict(self) -> dict[str, object]:
        """One of the matches that `sixdeg find --format json` prints."""
        title, year = self.known_for or (None, None)
        return {"name": self.name, "connections": self.connections, "film": title, "year": year}


def match(names: Names, person: PersonId, connections: int) -> Match:
    """The match for one of the core's people."""
    film = names.known_for(person) if isinstance(names, _core.Graph) else None
    return Match(names.name(person), connections, film and Film(*film))


def find(names: Names, text: str, limit: int) -> list[Match]:
    """The people whose names best match some text, best first."""
    return [match(names, found.id, found.connections) for found in names.find_people(text, limit)]


def best_known(core: _core.Graph, among: list[PersonId] | None, limit: int) -> list[Match]:
    """The people with the most connections, among some or else among everyone."""
    return [match(core, one, core.connections(one)) for one in core.best_known(among, limit)]


def find_films(core: _core.Graph, text: str, limit: int) -> list[Film]:
    """The films whose titles best match some text, best first. A year may follow the title."""
    if not core.has_films:
        return []
    found = core.find_films(text, limit)
    films = [Film(*core.title(one.id)) for one in found]
    dated = dated_title(text)
    if dated and not (found and found[0].likeness == _core.Likeness.SAME):
        others = [Film(*core.title(one.id)) for one in core.find_films(dated.title, 50)]
        of_the_year = [film for film in others if film.year == dated.year]
        films = list(dict.fromkeys([*of_the_year, *others[:limit], *films]))
    return films[:limit]


def dated_title(text: str) -> Film | None:
    """Text that ends in a year, with or without brackets, as a title and that year.

    >>> dated_title("Titanic 1997"), dated_title("Up (????)"), dated_title("Apollo 13")
    (Film(title='Titanic', year=1997), Film(title='Up', year=None), None)
    """
    found = re.fullmatch(_DATED, text.strip()[:2000])
    if not found:
        return None
    year = found[2] or found[3]
    return Film(found[1].rstrip(" ,"), int(year) if year.isdigit() else None)


def unknown(what: str, name: str, suggestions: list[Person]) -> UnknownNameError:
    """The error for a name that matches nothing."""
    choices = listed([quoted(str(suggestion)) for suggestion in suggestions], "or")
    hint = f" Did you mean {choices}?" if suggestions else ""
    return UnknownNameError(f"No {what} {quoted(name)}.{hint}", name, tuple(suggestions))


def unknown_person(names: Names, name: str) -> UnknownNameError:
    """The error for a name that no one has."""
    found = names.find_people(name, SHOWN)
    namesakes = [one for one in found if one.likeness == _core.Likeness.SAME]
    return unknown("one is named", name, [names.name(one.id) for one in namesakes or found[:3]])


def unknown_film(core: _core.Graph, text: str) -> UnknownNameError:
    """The error for a title, and perhaps a year, that no film has."""
    return unknown("film is called", text, list(map(str, find_films(core, text, 3))))
