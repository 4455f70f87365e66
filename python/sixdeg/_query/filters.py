"""What a chain has to avoid, checked and put in the core's terms."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

from sixdeg import _core
from sixdeg._errors import ArgumentError
from sixdeg._io import arguments
from sixdeg._io.wording import quoted
from sixdeg._names import matches
from sixdeg._names.film import Film
from sixdeg._names.ids import FilmId, Person, PersonId

Avoid = Iterable[Person | Film] | Person | Film | None
Years = tuple[int | None, int | None]

_LAST_YEAR = 9999
_SPAN = r"(\d{4})?\s*(-|\u2013|\.\.)?\s*(\d{4})?"


class Rules(NamedTuple):
    """The people and films to avoid, in ascending order, and the first and last year allowed."""

    people: list[PersonId]
    films: list[FilmId]
    years: tuple[int, int] | None


def parse_years(text: str) -> Years:
    """A range of years.

    >>> parse_years("1980-1999"), parse_years("1980-"), parse_years("1994")
    ((1980, 1999), (1980, None), (1994, 1994))
    """
    match = re.fullmatch(_SPAN, text.strip()[:100])
    if not match or not (match[1] or match[3]) or (match[3] and not match[2]):
        raise ArgumentError(f"Write years as 1980-1999, 1980-, -1999 or 1994, not {quoted(text)}.")
    first, last = (int(year) if year else None for year in (match[1], match[3]))
    return first, last if match[2] else first


def film_number(core: _core.Graph, film: object) -> FilmId:
    """The core's number for an exact title and year."""
    if not isinstance(film, tuple) or len(film) != 2:
        raise ArgumentError('A film must be a title and a year, as in Film("Clerks", 1993).')
    if not isinstance(core, _core.Films):
        raise ArgumentError("A plain network has no films.")
    title = arguments.text(film[0], "A title")
    year = arguments.limit(film[1], "A year")
    found = core.film(title, year)
    if found is None:
        others = [str(Film(*other)) for other in core.films_titled(title)]
        if others:
            raise matches.unknown("film is called", str(Film(title, year)), others)
        raise matches.unknown_film(core, title if year is None else f"{title} ({year})")
    return found


def rules(
    core: _core.Graph,
    ends: tuple[PersonId, PersonId],
    avoid: Avoid,
    years: Years | None,
    typed: Callable[[object], str],
) -> Rules | None:
    """`None` if a chain is free to go anywhere. `typed` gives the text of a person."""
    if type(avoid) is tuple and not avoid and years is None:
        return None
    people, films = set(), set()
    for given in _listed(core, avoid, typed):
        if not isinstance(given, str) and (core.has_films or isinstance(given, Film)):
            films.add(film_number(core, given))
        elif (person := core.person(item := typed(given))) is None:
            raise matches.unknown_person(core, item)
        elif person in ends:
            raise ArgumentError(f"A chain cannot avoid {quoted(item)}, who is one of its ends.")
        else:
            people.add(person)
    if not people and not films and years is None:
        return None
    return Rules(sorted(people), sorted(films), None if years is None else _span(core, years))


def _listed(core: _core.Graph, avoid: Avoid, typed: Callable[[object], str]) -> Iterable[object]:
    """One thing to avoid, or several. A tuple that is itself a node is one."""
    if avoid is None:
        return []
    if type(avoid) is list or (type(avoid) is tuple and core.has_films):
        return avoid
    if isinstance(avoid, str | Film) or not isinstance(avoid, Iterable):
        return [avoid]
    if not core.has_films and isinstance(avoid, tuple | frozenset):
        with suppress(ArgumentError):
            if core.person(typed(avoid)) is not None:
                return [avoid]
    return avoid


def _span(core: _core.Graph, years: Years) -> tuple[int, int]:
    if not core.has_films:
        raise ArgumentError("A plain network has no years.")
    if not isinstance(years, tuple | list) or len(years) != 2:
        raise ArgumentError("years must be a first and a last year, as in (1980, 1999).")
    first = arguments.limit(years[0], "A year")
    last = arguments.limit(years[1], "A year")
    if first is None:
        first = 0
    if last is None:
        last = _LAST_YEAR
    if first > last:
        raise ArgumentError(f"The years run backwards, from {first} to {last}.")
    return min(first, _LAST_YEAR), min(last, _LAST_YEAR)
