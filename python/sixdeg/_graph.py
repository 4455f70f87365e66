"""The queries that a film database and a plain network both answer."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from sixdeg import _arguments, _core
from sixdeg._all_chains import AllChains
from sixdeg._chain import Chain
from sixdeg._compat import Self
from sixdeg._errors import ArgumentError, DataError, SixdegError
from sixdeg._names import Match, matches, resolver
from sixdeg._names.resolver import Resolution
from sixdeg._progress import Progress, watcher
from sixdeg._query.nodes import OwnNodes, Person
from sixdeg._rules import Avoid, Years, rules

if TYPE_CHECKING:
    from sixdeg._distances import Center, Distances
    from sixdeg._query.degrees import Degrees

Core = TypeVar("Core", bound=_core.Graph)
Item = TypeVar("Item")
_NOTHING = ()
PREFERENCES = ("first", "famous")


def paged(read: Callable[[int, int], list[Item]]) -> Iterator[Item]:
    """Everything that `read(start, stop)` gives, fetched a few thousand at a time."""
    start = 0
    while page := read(start, start + 4096):
        yield from page
        start += len(page)


class Graph(Generic[Core]):
    """People and their links. Safe to share between threads; searches release the GIL."""

    _own_nodes: OwnNodes | None = None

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

    def __iter__(self) -> Iterator[Person]:
        return self.names()

    def names(self) -> Iterator[Person]:
        """Everyone's name, in stored order."""
        return paged(self._core.names)

    def _typed(self, name: object) -> str:
        """The text of what a caller gave as a name."""
        return _arguments.text(name, "A name")

    def _person(self, name: Person) -> int:
        person = self._core.person(text := self._typed(name))
        if person is None:
            raise matches.unknown_person(self._core, text)
        return person

    def _with_text_names(self) -> Self:
        """The same graph, with results that give every person as text."""
        return self

    def find(self, text: str, limit: int = 5) -> list[Match]:
        """The people whose names best match some text, best first.

        Case, accents, spacing, typos, nicknames, "Last, First" and a missing "(I)" are forgiven,
        and the start of a name is enough. An exact name comes first; then fame breaks near ties.
        """
        count = _arguments.whole(limit, "limit")
        return matches.find(self._core, _arguments.text(text, "text"), count)

    def resolve(self, text: Person) -> Resolution:
        """Whom the command line takes some text for, and why.

        A near match is taken only if a slip is a likelier explanation than someone who is not here.

        >>> from sixdeg import Database
        >>> found = Database.demo().resolve("meril streep")
        >>> found.name, found.reason
        ('Meryl Streep', 'slip')

        Raises:
            UnknownNameError: With suggestions, if no one is a sure enough match.
        """
        return resolver.resolve(self._core, self._typed(text))

    def chain(
        self,
        source: Person,
        target: Person,
        max_degrees: int | None = None,
        *,
        avoid: Avoid = _NOTHING,
        years: Years | None = None,
        prefer: str = "first",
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
            prefer: "famous" for the shortest chain whose people and films are best known.

        Raises:
            UnknownNameError: With suggestions, if no one has one of the names.
        """
        if prefer != "first":
            chains = self.all_chains(
                source, target, max_degrees, avoid=avoid, years=years, prefer=prefer
            )
            return chains[0] if chains else None
        core = self._core
        is_plain = max_degrees is None and years is None and avoid is _NOTHING
        if (
            is_plain
            and not self._own_nodes
            and (found := core.chain_of_names(source, target)) is not False
        ):
            return found
        ends = self._person(source), self._person(target)
        most = _arguments.limit(max_degrees, "max_degrees")
        return core.chain(ends, most, rules(core, ends, avoid, years, self._typed))

    def all_chains(
        self,
        source: Person,
        target: Person,
        max_degrees: int | None = None,
        *,
        avoid: Avoid = (),
        years: Years | None = None,
        prefer: str = "first",
    ) -> AllChains:
        """Every shortest chain, with the arguments of `chain`. `.count` lists none of them."""
        ends = self._person(source), self._person(target)
        core, most = self._core, _arguments.limit(max_degrees, "max_degrees")
        is_famous = _arguments.choice(prefer, "prefer", PREFERENCES) == "famous"
        found = core.all_chains(ends, most, rules(core, ends, avoid, years, self._typed), is_famous)
        return AllChains(core, ends, found)

    def chains(
        self,
        pairs: Iterable[Sequence[Person]] | Any,  # noqa: ANN401
        max_degrees: int | None = None,
        *,
        jobs: int | None = None,
    ) -> Iterator[Chain | SixdegError | None]:
        """The answer for each pair of names, in order, found on all cores or on `jobs` of them.

        Pairs are read as answers are taken, so there may be any number. A bad pair gives its
        error in place of an answer, and the rest go on, so test `isinstance(answer, Chain)`.
        A table has two columns, or headings such as "source" and "target".
        """
        from sixdeg._batch import in_chunks
        from sixdeg._io.frames import frame_of

        core, most = self._core, _arguments.limit(max_degrees, "max_degrees")
        if frame := frame_of(pairs):
            from sixdeg._io.networks.frame_ends import ends_of_pairs

            pairs = frame.rows(ends_of_pairs(frame))
        if not isinstance(pairs, Iterable) or isinstance(pairs, str):
            raise ArgumentError("pairs must be a table, or an iterable of pairs of names.")
        found = in_chunks(
            lambda chunk: core.chains(chunk, most),
            map(self._pair, pairs),
            _arguments.limit(jobs, "jobs", 1),
        )
        return (self._alone(pair, most) if chain is False else chain for pair, chain in found)

    def _pair(self, pair: object) -> tuple[str, str] | None:
        is_two = type(pair) is tuple and len(pair) == 2
        if is_two and type(pair[0]) is type(pair[1]) is str and not self._own_nodes:  # type: ignore[index]
            return pair  # type: ignore[return-value]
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

    def distances(self, source: Person, *, at: int | None = None) -> "Distances":
        """How many people are at each distance from one, and who is `at` that many degrees."""
        from sixdeg._distances import Distances

        core, person = self._core, self._person(source)
        counts, people = core.distances(person, _arguments.limit(at, "at"))
        names = None if at is None else list(map(core.name, people))
        return Distances(core.name(person), counts, len(core) - sum(counts), names)

    def degrees_from(self, source: Person) -> "Degrees":
        """A mapping from each person who is reached to their degrees: everyone's Bacon number.

        >>> from sixdeg import Database
        >>> Database.demo().degrees_from("Kevin Bacon")["Audrey Hepburn"]
        3
        """
        from sixdeg._query.degrees import Degrees

        return Degrees(self._core, self._person(source), self._typed)

    def centers(self, top: int = 10, *, progress: Progress | None = None) -> "list[Center]":
        """The people of the largest component with the least average distance, best first.

        Every average is exact. In a component of over about 8,000 people, only those who are
        near a sample of 4,096 are scored, with a wide margin.

        In a directed network, the component is the largest group in which everyone can reach
        everyone. They all reach the same people, and the average is the distance to those.

        Args:
            top: How many to give.
            progress: Called with a task's name, how much is done, and the total.

        Raises:
            DataError: If the network is directed, and no two people can reach each other.
        """
        from sixdeg._distances import Center

        core, report = self._core, watcher(progress)
        found = core.centers(_arguments.whole(top, "top"), lambda *done: report("Searching", *done))
        if core.is_directed and found["component"] == 1:
            raise DataError(
                "No two people can reach each other, so this directed network has no center. "
                "Read it without direction, or compare people by their distances."
            )
        return [Center(core.name(one), total / found["reached"]) for one, total in found["sums"]]
