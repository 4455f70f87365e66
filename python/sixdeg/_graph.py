"""The queries that a film database and a plain network both answer."""

from collections.abc import Callable, Iterator
from typing import Generic, Self, TypeVar

from sixdeg import _arguments, _core
from sixdeg._chain import Chain, chain_from
from sixdeg._errors import ArgumentError, UnknownNameError
from sixdeg._wording import listed, quoted

Core = TypeVar("Core", bound=_core.Graph)
Item = TypeVar("Item")


def paged(read: Callable[[int, int], list[Item]]) -> Iterator[Item]:
    """Everything that `read(start, stop)` gives, fetched a few thousand at a time."""
    start = 0
    while page := read(start, start + 4096):
        yield from page
        start += len(page)


def unknown(what: str, name: str, suggestions: list[str]) -> UnknownNameError:
    """The error for a name that matches nothing."""
    hint = f" Did you mean {listed([quoted(s) for s in suggestions], 'or')}?" if suggestions else ""
    return UnknownNameError(f"No {what} {quoted(name)}.{hint}", name, tuple(suggestions))


class Graph(Generic[Core]):
    """People and their links. Safe to share between threads; searches release the GIL."""

    def __init__(self, core: Core) -> None:
        self._open_core: Core | None = core

    @property
    def _core(self) -> Core:
        core = self._open_core
        if core is None:
            raise ArgumentError(f"This {type(self).__name__} is closed. Open it again.")
        return core

    def close(self) -> None:
        """Lets go of the data, once any query in progress has finished."""
        self._open_core = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __len__(self) -> int:
        """The number of people."""
        return len(self._core)

    def __contains__(self, name: object) -> bool:
        """Whether someone has exactly this name."""
        return isinstance(name, str) and self._core.person(name) is not None

    def names(self) -> Iterator[str]:
        """Everyone's name, in stored order."""
        return paged(self._core.names)

    def _person(self, name: str) -> int:
        person = self._core.person(_arguments.text(name, "A name"))
        if person is None:
            raise unknown("one is named", name, [])
        return person

    def chain(self, source: str, target: str, max_degrees: int | None = None) -> Chain | None:
        """The shortest chain between two people, or `None` if there is none.

        Of several equally short chains, this is the one that a textbook queue search from
        `source` finds.

        Args:
            source: An exact name.
            target: An exact name.
            max_degrees: The most links that a chain may have.

        Raises:
            UnknownNameError: With suggestions, if no one has one of the names.
        """
        start, end = self._person(source), self._person(target)
        steps = self._core.chain(start, end, _arguments.limit(max_degrees, "max_degrees"))
        return None if steps is None else chain_from(source, steps)
