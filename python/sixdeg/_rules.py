"""What a chain has to avoid, checked and put in the core's terms."""

import numbers
from collections.abc import Iterable

from sixdeg import _arguments, _core, _names
from sixdeg._chain import Film
from sixdeg._errors import ArgumentError
from sixdeg._wording import quoted

Avoid = Iterable[str | Film] | str | Film | None
Years = tuple[int | None, int | None]
Rules = tuple[tuple[list[int], list[int]], tuple[int, int] | None]

_END_OF_TIME = 9999


def film_number(core: _core.Graph, film: object) -> int:
    """The core's number for an exact title and year."""
    if not isinstance(film, tuple) or len(film) != 2:
        raise ArgumentError('A film must be a title and a year, as in Film("Clerks", 1993).')
    if not isinstance(core, _core.Films):
        raise ArgumentError("A plain network has no films.")
    title, year = _arguments.text(film[0], "A title"), _arguments.limit(film[1], "A year")
    found = core.film(title, year)
    if found is None:
        others = [str(Film(*other)) for other in core.films_titled(title)]
        if others:
            raise _names.unknown("film is called", str(Film(title, year)), others)
        raise _names.unknown_film(core, title, year)
    return found


def rules(
    core: _core.Graph, ends: tuple[int, int], avoid: Avoid, years: Years | None
) -> Rules | None:
    """`None` if a chain is free to go anywhere."""
    if type(avoid) is tuple and not avoid and years is None:
        return None
    single = isinstance(avoid, str | Film) or not isinstance(avoid, Iterable)
    people, films = set(), set()
    for given in () if avoid is None else [avoid] if single else avoid:
        item = str(given) if core.layers == 1 and isinstance(given, numbers.Integral) else given
        if not isinstance(item, str):
            films.add(film_number(core, item))
        elif (person := core.person(item)) is None:
            raise _names.unknown_person(core, item)
        elif person in ends:
            raise ArgumentError(f"A chain cannot avoid {quoted(item)}, who is one of its ends.")
        else:
            people.add(person)
    if not people and not films and years is None:
        return None
    return (sorted(people), sorted(films)), None if years is None else _span(core, years)


def _span(core: _core.Graph, years: Years) -> tuple[int, int]:
    if core.layers == 1:
        raise ArgumentError("A plain network has no years.")
    if not isinstance(years, tuple | list) or len(years) != 2:
        raise ArgumentError("years must be a first and a last year, as in (1980, 1999).")
    first, last = (_arguments.limit(year, "A year") for year in years)
    first, last = first or 0, _END_OF_TIME if last is None else last
    if first > last:
        raise ArgumentError(f"The years run backwards, from {first} to {last}.")
    return min(first, _END_OF_TIME), min(last, _END_OF_TIME)
