"""Forgiving names: what a query matches, and when that is sure enough to use."""

from typing import NamedTuple

from sixdeg import _core
from sixdeg._chain import Film
from sixdeg._errors import UnknownNameError
from sixdeg._query.nodes import Person
from sixdeg._wording import listed, printable, quoted

PEOPLE, FILMS = 0, 1
#: Part of a name stands for one person only if they have this many times the next one's credits.
_DOMINANCE = 3
_SHOWN = 5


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


def match(core: _core.Graph, person: int, links: int) -> Match:
    """The match for one of the core's people."""
    film = core.known_for(person)
    return Match(core.name(person), links, film and Film(*film))


def unknown(what: str, name: str, suggestions: list[Person]) -> UnknownNameError:
    """The error for a name that matches nothing."""
    choices = listed([quoted(str(suggestion)) for suggestion in suggestions], "or")
    hint = f" Did you mean {choices}?" if suggestions else ""
    return UnknownNameError(f"No {what} {quoted(name)}.{hint}", name, tuple(suggestions))


def unknown_person(core: _core.Graph, name: str) -> UnknownNameError:
    """The error for a name that no one has."""
    found = core.find(PEOPLE, name, _SHOWN)
    namesakes = [person for person, likeness, _ in found if likeness == "Same"]
    nearest = namesakes or [person for person, _, _ in found[:3]]
    return unknown("one is named", name, [core.name(person) for person in nearest])


def unknown_film(core: _core.Graph, title: str, year: int | None) -> UnknownNameError:
    """The error for a title and year that no film has."""
    nearest = [str(Film(*core.title(film))) for film, _, _ in core.find(FILMS, title, 3)]
    return unknown("film is called", title if year is None else f"{title} ({year})", nearest)


def surest(core: _core.Graph, layer: int, text: str) -> list[tuple[int, str, int]]:
    """The match that is sure enough to stand for the text, then its equals; or nothing."""
    found = core.find(layer, text, 50)
    usable = [candidate for candidate in found if candidate[1] in ("Same", "Close", "Part")]
    if not usable:
        return []
    _, likeness, links = usable[0]
    if likeness == "Part":
        parts = [count for _, kind, count in usable if kind == "Part"]
        sure = len(text) > 3 and all(links >= _DOMINANCE * other for other in parts[1:])
        return usable[:1] * sure
    label = core.name(usable[0][0]) if layer == PEOPLE else core.title(usable[0][0])[0]
    alike = found if likeness == "Same" else core.find(layer, label, 50)
    return [usable[0], *(one for one in alike if one[1] == "Same" and one[0] != usable[0][0])]


class Resolved(NamedTuple):
    """An exact name, and what to tell the user if it is not what they typed."""

    name: str
    notice: str = ""


def resolve(core: _core.Graph, text: str) -> Resolved:
    """The person whom some text means. An exact name always wins.

    Raises:
        UnknownNameError: If no one is a sure enough match.
    """
    if (person := core.person(text)) is not None:
        return Resolved(core.name(person))
    found = surest(core, PEOPLE, text)
    if not found:
        raise unknown_person(core, text)
    best, *others = (match(core, person, links) for person, _, links in found[: 1 + _SHOWN])
    lines = [f"Taking {quoted(text)} as {best}".removesuffix(".") + "."]
    lines += [f"  Passed over: {other}" for other in others]
    lines += ["  Passed over others too. `sixdeg find` lists them."] * (len(found) > 1 + _SHOWN)
    return Resolved(best.name, "\n".join(map(printable, lines)))
