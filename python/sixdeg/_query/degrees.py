"""Everyone's degrees from one person, as a mapping over an array."""

import itertools
from collections.abc import Callable, ItemsView, Iterator, Mapping, ValuesView
from typing import Any

from sixdeg import _core
from sixdeg._errors import ArgumentError, SixdegError, UnknownNameError
from sixdeg._io.wording import counted, quoted
from sixdeg._names import matches
from sixdeg._names.ids import Person, PersonId

UNREACHED = -1
_PAGE = 4096


class NotReachedError(SixdegError, KeyError):
    """No chain leads to this person."""

    # A KeyError would print its message in quotes.
    __str__ = Exception.__str__


class UnknownKeyError(UnknownNameError, NotReachedError):
    """No one has this name."""


class Degrees(Mapping[Person, int]):
    """A mapping from each person who is reached to their degrees, in stored order.

    It holds four bytes a person, and makes a name only when one is asked for.
    `numpy.asarray(degrees)` gives those bytes without a copy: a read-only `int32` for each person
    of `list(graph)`, with -1 for those who are not reached. A DataFrame takes that array by
    position, so to align by name, pass `pandas.Series(degrees)`.

    Attributes:
        source: The person at 0 degrees.
    """

    def __init__(self, core: _core.Graph, source: PersonId, typed: Callable[[object], str]) -> None:
        found = core.degrees_from(source)
        self._reached = found["reached"]
        self.source: Person = core.name(source)
        self._core = core
        self._typed = typed
        self._array = memoryview(found["array"]).cast("i")

    def _find(self, name: object) -> int | None:
        """Someone's degrees, or `UNREACHED`; `None` if there is no such person."""
        try:
            person = self._core.person(self._typed(name))
        except ArgumentError:
            return None
        place = None if person is None else self._core.place(person)
        return None if place is None else self._array[place]

    def __getitem__(self, name: Person) -> int:
        degrees = self._find(name)
        if degrees is None:
            error = matches.unknown_person(self._core, str(name))
            raise UnknownKeyError(str(error), error.name, tuple(error.suggestions))
        if degrees == UNREACHED:
            ends = f"{quoted(str(self.source))} to {quoted(str(name))}"
            raise NotReachedError(f"No chain leads from {ends}. `get` gives None for that.")
        return degrees

    def __contains__(self, name: object) -> bool:
        return self._find(name) not in (None, UNREACHED)

    def get(self, name: Person, default: Any = None, /) -> Any:  # noqa: ANN401
        """Someone's degrees, or `default` if they are unknown or not reached."""
        degrees = self._find(name)
        return default if degrees in (None, UNREACHED) else degrees

    def __len__(self) -> int:
        return self._reached

    def __iter__(self) -> Iterator[Person]:
        places = itertools.compress(itertools.count(), map(UNREACHED.__ne__, self._array))
        while page := list(itertools.islice(places, _PAGE)):
            yield from self._core.names_at(page)

    def values(self) -> ValuesView[int]:
        """The degrees of those who are reached."""
        return _Values(self)

    def items(self) -> ItemsView[Person, int]:
        """Each person who is reached, with their degrees."""
        return _Items(self)

    def __array__(self, dtype: object = None, copy: bool | None = None) -> Any:  # noqa: ANN401
        import numpy

        array: Any = numpy.frombuffer(self._array, numpy.int32)
        return array.astype(dtype or array.dtype, copy=bool(copy))

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return dict, (list(self.items()),)

    def __repr__(self) -> str:
        return f"<Degrees from {self.source!r}: {counted(len(self), 'person', 'people')} reached>"

    def _repr_html_(self) -> str:
        from sixdeg._query import notebook

        return notebook.degrees(self.source, self.items(), len(self))


class _Values(ValuesView[int]):
    """The inherited view would look each person up by name."""

    _mapping: Degrees

    def __iter__(self) -> Iterator[int]:
        return filter(UNREACHED.__ne__, self._mapping._array)


class _Items(ItemsView[Person, int]):
    _mapping: Degrees

    def __iter__(self) -> Iterator[tuple[Person, int]]:
        return zip(self._mapping, self._mapping.values(), strict=True)
