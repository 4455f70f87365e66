"""The queries that a film database and a plain network both answer."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Generic, Self, TypeVar

from sixdeg import _arguments, _core, _names
from sixdeg._all_chains import AllChains
from sixdeg._chain import Chain, chain_from
from sixdeg._distances import Center, Distances
from sixdeg._errors import ArgumentError, SixdegError
from sixdeg._names import Match
from sixdeg._progress import Progress, watcher
from sixdeg._rules import Avoid, Years, rules

Core = TypeVar("Core", bound=_core.Graph)
Item = TypeVar("Item")


def paged(read: Callable[[int, int], list[Item]]) -> Iterator[Item]:
    """Everything that `read(start, stop)` gives, fetched a few thousand at a time."""
    start = 0
    while page := read(start, start + 4096):
        yield from page
        start += len(page)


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
        core = self._core
        try:
            return core.person(self._typed(name)) is not None
        except ArgumentError:
            return False

    def __iter__(self) -> Iterator[str]:
        return self.names()

    def names(self) -> Iterator[str]:
        """Everyone's name, in stored order."""
        return paged(self._core.names)

    def _typed(self, name: object) -> str:
        """The text of what a caller gave as a name."""
        return _arguments.text(name, "A name")

    def _person(self, name: str) -> int:
        person = self._core.person(name := self._typed(name))
        if person is None:
            raise _names.unknown_person(self._core, name)
        return person

    def _stored(self, name: str) -> str:
        """How results show someone who was found under this name."""
        return name

    def find(self, text: str, limit: int = 5) -> list[Match]:
        """The people whose names best match some text, best first.

        Case, accents, spacing, typos, nicknames, "Last, First" and a missing "(I)" are forgiven,
        and the start of a name is enough. An exact name comes first; then fame breaks near ties.
        """
        core, count = self._core, _arguments.whole(limit, "limit")
        found = core.find(_names.PEOPLE, _arguments.text(text, "text"), count)
        return [_names.match(core, person, links) for person, _, links in found]

    def chain(
        self,
        source: str,
        target: str,
        max_degrees: int | None = None,
        *,
        avoid: Avoid = (),
        years: Years | None = None,
    ) -> Chain | None:
        """The shortest chain between two people, or `None` if there is none.

        Of several equally short chains, this is the one that a textbook queue search from
        `source` finds.

        Args:
            source: An exact name.
            target: An exact name.
            max_degrees: The most links that a chain may have.
            avoid: Names and `Film`s that the chain may not pass through.
            years: The first and last year of its films, either of which may be `None`.

        Raises:
            UnknownNameError: With suggestions, if no one has one of the names.
        """
        ends = self._person(source), self._person(target)
        core, most = self._core, _arguments.limit(max_degrees, "max_degrees")
        steps = core.chain(*ends, most, rules(core, ends, avoid, years))
        return None if steps is None else chain_from(self._stored(source), steps)

    def all_chains(
        self,
        source: str,
        target: str,
        max_degrees: int | None = None,
        *,
        avoid: Avoid = (),
        years: Years | None = None,
    ) -> AllChains:
        """Every shortest chain, with the arguments of `chain`. `.count` lists none of them."""
        ends = self._person(source), self._person(target)
        core, most = self._core, _arguments.limit(max_degrees, "max_degrees")
        levels = core.all_chains(ends, most, rules(core, ends, avoid, years))
        return AllChains(core, self._stored(source), self._stored(target), levels)

    def chains(
        self,
        pairs: Iterable[Sequence[str]],
        max_degrees: int | None = None,
        *,
        jobs: int | None = None,
    ) -> Iterator[Chain | SixdegError | None]:
        """The answer for each pair of names, in order, found on all cores or on `jobs` of them.

        Pairs are read as answers are taken, so there may be any number. A bad pair gives its
        error in place of an answer, and the rest go on, so test `isinstance(answer, Chain)`.
        """
        from sixdeg._batch import in_chunks

        core, most = self._core, _arguments.limit(max_degrees, "max_degrees")
        if not isinstance(pairs, Iterable) or isinstance(pairs, str):
            raise ArgumentError("pairs must be an iterable of pairs of names.")
        found = in_chunks(
            lambda chunk: core.chains(chunk, most),
            map(self._pair, pairs),
            _arguments.limit(jobs, "jobs", 1),
        )
        return (
            self._alone(pair, most)
            if steps is False
            else None
            if steps is None
            else chain_from(self._stored(pair[0]), steps)  # type: ignore[index]
            for pair, steps in found
        )

    def _pair(self, pair: object) -> tuple[str, str] | None:
        if type(pair) is tuple and len(pair) == 2 and type(pair[0]) is type(pair[1]) is str:
            return pair
        try:
            source, target = map(self._typed, itertools.islice(pair, 3))  # type: ignore[call-overload]
        except (TypeError, ValueError):
            return None
        return None if isinstance(pair, str) else (source, target)

    def _alone(self, pair: tuple[str, str] | None, most: int | None) -> Chain | SixdegError | None:
        """Asks again about a pair that the core could not take, to learn why."""
        if pair is None:
            return ArgumentError("A pair must be two names.")
        try:
            return self.chain(*pair, most)
        except SixdegError as error:
            return error.with_traceback(None)

    def distances(self, source: str, *, at: int | None = None) -> Distances:
        """How many people are at each distance from one, and who is `at` that many degrees."""
        core = self._core
        counts, people = core.distances(self._person(source), _arguments.limit(at, "at"))
        names = None if at is None else list(map(core.name, people))
        return Distances(self._stored(source), counts, len(core) - sum(counts), names)

    def centers(self, top: int = 10, *, progress: Progress | None = None) -> list[Center]:
        """The people of the largest component with the least average distance, best first.

        Every average is exact. In a component of over about 8,000 people, only those who are
        near a sample of 4,096 are scored, with a wide margin.

        Args:
            top: How many to give.
            progress: Called with a task's name, how much is done, and the total.
        """
        core, report = self._core, watcher(progress)
        size, sums = core.centers(
            _arguments.whole(top, "top"), lambda *done: report("Searching", *done)
        )
        return [Center(core.name(person), total / size) for person, total in sums]
