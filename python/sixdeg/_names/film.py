"""A film, as its title and year."""

from typing import NamedTuple

from sixdeg._io.wording import year_text


class Film(NamedTuple):
    """A title and a year, which is `None` if unknown. Films sort as the database does.

    >>> str(Film("Clerks", 1993))
    'Clerks (1993)'
    """

    title: str
    year: int | None = None

    def __str__(self) -> str:
        return f"{self.title} ({year_text(self.year)})"

    def to_dict(self) -> dict[str, object]:
        """The film as it is in JSON."""
        return {"film": self.title, "year": self.year}

    def __lt__(self, other: tuple[object, ...]) -> bool:
        return _sort_key(self) < _sort_key(other) if isinstance(other, tuple) else NotImplemented

    def __le__(self, other: tuple[object, ...]) -> bool:
        return self == other or self < other

    def __gt__(self, other: tuple[object, ...]) -> bool:
        return not self <= other

    def __ge__(self, other: tuple[object, ...]) -> bool:
        return not self < other


def _sort_key(film: tuple[object, ...]) -> tuple[object, ...]:
    """An unknown year sorts last, where a plain tuple would fail to compare it."""
    return tuple(float("inf") if part is None else part for part in film)
