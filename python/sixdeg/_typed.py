"""What people type, as the people, films and years that it stands for."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from sixdeg import _core, _names
from sixdeg._chain import Film
from sixdeg._errors import ArgumentError, UnknownNameError
from sixdeg._rules import Years
from sixdeg._wording import listed, printable, quoted

_DATED = re.compile(r"(.*\S)\s*\((\d{4}|\?{4})\)", re.DOTALL)
_SPAN = re.compile(r"(\d{4})?\s*(-|\u2013|\.\.)?\s*(\d{4})?")


def years(text: str) -> Years:
    """A range of years.

    >>> years("1980-1999"), years("1980-"), years("1994")
    ((1980, 1999), (1980, None), (1994, 1994))
    """
    match = _SPAN.fullmatch(text.strip()[:100])
    if not match or not (match[1] or match[3]) or (match[3] and not match[2]):
        raise ArgumentError(f"Write years as 1980-1999, 1980-, -1999 or 1994, not {quoted(text)}.")
    first, last = (int(year) if year else None for year in (match[1], match[3]))
    return first, last if match[2] else first


@dataclass(frozen=True)
class Interpreter:
    """Takes text exactly, or forgives it and announces each substitution."""

    core: _core.Graph
    exact: bool
    announce: Callable[[str], object] = lambda notice: None

    def person(self, text: str) -> str:
        """Someone's name as it is stored."""
        if self.exact and self.core.person(text) is None:
            raise _names.unknown_person(self.core, text)
        name, notice = _names.resolve(self.core, text)
        if notice:
            self.announce(notice)
        return name

    def films(self, text: str, year: int | None = None) -> list[Film]:
        """Every film of a title, or the one of a year that follows it or is given apart."""
        core = self.core
        if not isinstance(core, _core.Films):
            raise _names.unknown("film is called", text, [])
        title, titled, wanted = text, core.films_titled(text), [] if year is None else [year]
        if not titled and year is None and (dated := _DATED.fullmatch(text[:2000])):
            title, titled = dated[1], core.films_titled(dated[1])
            year = int(dated[2]) if dated[2].isdigit() else None
            wanted = [year or 0]
        found = [Film(*film) for film in titled if wanted in ([], [film[1] or 0])]
        if not found and not self.exact:
            alike = (Film(*core.title(one[0])) for one in _names.surest(core, _names.FILMS, title))
            if found := [film for film in alike if wanted in ([], [film.year or 0])]:
                choices = listed(list(map(str, found)), "or")
                self.announce(printable(f"Taking {quoted(text)} as {choices}."))
        if not found:
            raise _names.unknown_film(core, title, year)
        return found

    def film(self, text: str, year: int | None = None) -> Film:
        """The one film that a title stands for."""
        film, *others = self.films(text, year)
        if others:
            choices = listed([quoted(str(one)) for one in (film, *others[:9])], "or")
            raise ArgumentError(f"Several films are called {quoted(text)}. Give {choices}.")
        return film

    def people_or_films(self, texts: list[str]) -> list[str | Film]:
        """What each text names. An exact match beats any that is not, and a person a film."""
        return [item for text in texts for item in self._person_or_films(text)]

    def _person_or_films(self, text: str) -> list[str | Film]:
        if self.core.person(text) is not None:
            return [self.person(text)]
        suggestions: list[str] = []
        ways: list[Callable[[], list[str | Film]]] = [
            lambda: [*Interpreter(self.core, True).films(text)],
            lambda: [self.person(text)],
            lambda: [*self.films(text)],
        ]
        for way in ways:
            try:
                return way()
            except UnknownNameError as error:
                suggestions += error.suggestions
        raise _names.unknown("person or film is named", text, [*dict.fromkeys(suggestions)][:4])
