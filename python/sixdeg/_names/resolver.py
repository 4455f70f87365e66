"""Taking text for a person or a film. The core decides, and this says what was done."""

from collections.abc import Callable
from typing import NamedTuple

from sixdeg import _core
from sixdeg._errors import ArgumentError, UnknownNameError
from sixdeg._io.wording import counted, listed, printable, quoted, sentence
from sixdeg._names import matches
from sixdeg._names.film import Film
from sixdeg._names.ids import Person, PersonId
from sixdeg._names.matches import SHOWN, Match, Names

_REASONS = {
    _core.Likeness.SAME: "spelling",
    _core.Likeness.CLOSE: "slip",
    _core.Likeness.PART: "part",
}
#: How many films of one title an error lists.
_FILMS_SHOWN = 10


class Resolution(NamedTuple):
    """Whom some text was taken for, and why.

    Attributes:
        name: Their name, as it is stored.
        reason: "exact"; "spelling" if only case, accents, punctuation or a numeral differ; "slip"
            for a typo, a nickname or an initial; or "part" if some of the name was left out.
        notice: What to tell the user; empty if there is nothing.
        others: Namesakes who were passed over, or a better-known spelling of an exact name.
    """

    name: Person
    reason: str
    notice: str = ""
    others: tuple[Match, ...] = ()


def resolve(core: _core.Graph, text: str, *, exact: bool = False) -> Resolution:
    """The person whom some text means. An exact name always wins.

    Raises:
        UnknownNameError: If no one is a sure enough match.
    """
    person = core.person(text)
    if person is not None:
        return _of_exact_name(core, person)
    if exact:
        raise matches.unknown_person(core, text)
    return resolve_among(core, text)


def _of_exact_name(core: _core.Graph, person: PersonId) -> Resolution:
    name = core.name(person)
    twin = core.twin(person)
    if twin is None:
        return Resolution(name, "exact")
    other = matches.match(core, twin, core.connections(twin))
    noun = "credit" if core.has_films else "link"
    notice = (
        f"{quoted(str(name))} is an exact match, with {counted(core.connections(person), noun)}. "
        f"A better-known spelling is {quoted(str(other.name))}, with {other.connections:,}."
    )
    return Resolution(name, "exact", notice, (other,))


def resolve_among(names: Names, text: str) -> Resolution:
    """`resolve`, for text that is no one's exact name."""
    found = names.resolve_person(text)
    if not found:
        raise matches.unknown_person(names, text)
    best, *others = (matches.match(names, one.id, one.connections) for one in found[: 1 + SHOWN])
    lines = [sentence(f"Taking {quoted(text)} as {best}")]
    lines += [f"  Passed over: {other}" for other in others]
    if len(found) > 1 + SHOWN:
        lines.append("  Passed over others too. `sixdeg find` lists them.")
    notice = "\n".join(map(printable, lines))
    return Resolution(best.name, _REASONS[found[0].likeness], notice, tuple(others))


class Resolver:
    """Takes text exactly, or forgives it, and announces whatever the user should know."""

    def __init__(self, core: _core.Graph, exact: bool, announce: Callable[[str], object]) -> None:
        self.core = core
        self.exact = exact
        self.announce = announce

    def resolution(self, text: str) -> Resolution:
        """Whom some text stands for, and why."""
        found = resolve(self.core, text, exact=self.exact)
        if found.notice:
            self.announce(found.notice)
        return found

    def person(self, text: str) -> str:
        """Someone's name as it is stored."""
        return self.resolution(text).name

    def film(self, text: str, year: int | None = None) -> Film:
        """The one film that a title stands for, which is announced unless it was given in full."""
        films, is_exact = self.films(text, year)
        if len(films) > 1:
            if is_exact and year is None:
                alike = (Film(*self.core.title(one.id)) for one in self.core.resolve_film(text))
                films = sorted({*films, *alike}, key=lambda film: film.year or 0)
            choices = listed([quoted(str(film)) for film in films[:_FILMS_SHOWN]], "or")
            raise ArgumentError(f"Several films are called {quoted(text)}. Give {choices}.")
        if not is_exact or (year is None and text != str(films[0])):
            self._announce_films(text, films)
        return films[0]

    def people_or_films(self, texts: list[str]) -> list[str | Film]:
        """What each text names. An exact match beats any that is not, and a person a film."""
        return [item for text in texts for item in self._person_or_films(text)]

    def _person_or_films(self, text: str) -> list[str | Film]:
        if self.core.person(text) is not None:
            return [self.person(text)]
        suggestions: list[str] = []
        films: list[Film] = []
        try:
            films, is_exact = self.films(text, None)
            if is_exact:
                return [*films]
        except UnknownNameError as error:
            suggestions = error.suggestions
        try:
            if not films or not self._is_likelier_a_film(text):
                return [self.person(text)]
        except UnknownNameError as error:
            suggestions = error.suggestions + suggestions
        if not films:
            raise matches.unknown("person or film is named", text, suggestions[:4])
        self._announce_films(text, films)
        return [*films]

    def _is_likelier_a_film(self, text: str) -> bool:
        """Whether it is a whole title, and only like a name."""
        films = self.core.resolve_film(text)
        people = self.core.resolve_person(text)
        is_a_title = bool(films) and films[0].likeness == _core.Likeness.SAME
        is_a_name = bool(people) and people[0].likeness == _core.Likeness.SAME
        return is_a_title and not is_a_name

    def _announce_films(self, text: str, films: list[Film]) -> None:
        self.announce(printable(f"Taking {quoted(text)} as {listed(list(map(str, films)))}."))

    def films(self, text: str, year: int | None) -> tuple[list[Film], bool]:
        """Every film that a title may be, and whether their title is exactly as it was typed."""
        core = self.core
        if not isinstance(core, _core.Films):
            raise matches.unknown("film is called", text, [])
        # Each reading is a title, and the years that it allows; no year allows any.
        readings: list[tuple[str, list[int | None]]] = [(text, [] if year is None else [year])]
        if year is not None:
            # It may be the end of the title, as in Blade Runner 2049.
            readings.append((f"{text} {year}", []))
        elif dated := matches.dated_title(text):
            readings.append((dated.title, [dated.year]))
        for title, years in readings:
            if films := _of_years([Film(*film) for film in core.films_titled(title)], years):
                return films, True
        if not self.exact:
            for title, years in readings:
                alike = [Film(*core.title(one.id)) for one in core.resolve_film(title)]
                if films := _of_years(alike, years):
                    return sorted(films), False
        raise matches.unknown_film(core, text if year is None else f"{text} ({year})")


def _of_years(films: list[Film], years: list[int | None]) -> list[Film]:
    """The year 0 stands for an unknown one."""
    wanted = [year or None for year in years]
    return [film for film in films if not wanted or film.year in wanted]
