"""Searching people and films together."""

from typing import Any, NamedTuple

from sixdeg import _core
from sixdeg._names import matches
from sixdeg._names.film import Film
from sixdeg._names.matches import Match

_SUREST_FIRST = [
    _core.Likeness.SAME,
    _core.Likeness.CLOSE,
    _core.Likeness.PART,
    _core.Likeness.START,
    _core.Likeness.REMOTE,
    None,
]


class Search(NamedTuple):
    """The people and the films that match some text, and which of the two to show first."""

    text: str
    people: list[Match]
    films: list[Film]
    is_likelier_a_film: bool

    def to_dict(self) -> dict[str, object]:
        """The object that `sixdeg find --format json` prints."""
        return {
            "query": self.text,
            "matches": [match.to_dict() for match in self.people],
            "films": [film.to_dict() for film in self.films],
        }


def search(core: _core.Graph, text: str, limit: int) -> Search:
    """The best of each kind."""
    found = core.find_people(text, limit)
    people = [matches.match(core, one.id, one.connections) for one in found]
    films = matches.find_films(core, text, limit)
    if not films:
        return Search(text, people, films, False)
    dated = matches.dated_title(text)
    titles = [text, dated.title] if dated else [text]
    film_rank = min(_rank(core.find_films(title, 1)) for title in titles)
    if film_rank == _SUREST_FIRST.index(_core.Likeness.REMOTE) > _rank(found):
        films = []
    return Search(text, people, films, film_rank < _rank(found))


def _rank(found: "list[_core.Found[Any]]") -> int:
    return _SUREST_FIRST.index(found[0].likeness if found else None)
