"""Finding, in any database, the questions that expose each usual mistake.

A probe that a database cannot offer is left out. Text here is raw, as in `_referee`.
"""

import itertools
import random
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sixdeg import _core
from sixdeg._graph import paged

Pair = tuple[str, str]
Title = tuple[str, int | None]

#: How many actors or films are tried for each probe, which bounds the time on a large database.
_TRIES = 3000


class Probe(NamedTuple):
    """A case's name, and the names that it types. With `lists`, `imdb-test` gets them too."""

    name: str
    lines: list[str]
    lists: bool = True


def _typable(name: str) -> bool:
    return bool(name) and not {"\n", "\r"} & set(name) and not name.startswith("\xef\xbb\xbf")


class Prober:
    """Looks through one database."""

    def __init__(self, films: _core.Films, chance: random.Random) -> None:
        self._films, self._chance = films, chance
        self._names, self._titles = list(paged(films.names)), list(paged(films.titles))
        self._actors = list(
            filter(_typable, chance.sample(self._names, min(_TRIES, len(self._names))))
        )
        self._some_titles = chance.sample(self._titles, min(_TRIES, len(self._titles)))

    def _id(self, name: str) -> int:
        person = self._films.person(name)
        assert person is not None
        return person

    def _credits(self, name: str) -> list[Title]:
        return self._films.credits(self._id(name))

    def _cast(self, title: Title) -> list[str]:
        film = self._films.film(*title)
        return [] if film is None else self._films.cast(film)

    def _chain(self, source: str, target: str) -> list[tuple[Title | None, str]]:
        return self._films.chain(self._id(source), self._id(target)) or []

    def _with_costar(self, names: Iterable[str]) -> Iterator[Pair]:
        """Each actor, with someone from as late in the lists as can be."""
        for name in itertools.islice(names, _TRIES):
            costars = (
                other for title in self._credits(name)[::-1] for other in self._cast(title)[::-1]
            )
            if costar := next((other for other in costars if other != name), None):
                yield name, costar

    def _through(self, titles: Iterable[Title]) -> Iterator[Pair]:
        """For each film, two actors whose chain is that film, from the two ends of its cast."""
        for title in itertools.islice(titles, _TRIES):
            cast = self._cast(title)
            for source, target in itertools.product(cast[:5], cast[:-6:-1]):
                if self._chain(source, target) == [(title, target)]:
                    yield source, target
                    break

    def probes(self) -> Iterator[Probe]:
        """Every probe that the database offers."""
        for lists, finders in ((True, self._records()), (False, self._searches())):
            for name, pairs, count in finders:
                typable = (pair for pair in pairs if all(map(_typable, pair)))
                if lines := [line for pair in itertools.islice(typable, count) for line in pair]:
                    yield Probe(name, lines, lists)
        if self._actors:
            yield from self._dialogue(self._actors[0], self._actors[-1])

    def _records(self) -> Iterator[tuple[str, Iterator[Pair], int]]:
        names, titles = self._names, self._titles
        for spare in range(4):
            fitting = (name for name in self._actors if len(name) % 4 == spare)
            fitting = (name for name in fitting if all(map(self._is_plain, self._credits(name))))
            yield f"name-padding-4n+{spare}", self._with_costar(fitting), 2
            films = (title for title in self._some_titles if len(title[0]) % 4 == spare)
            yield f"title-padding-4n+{spare}", self._through(filter(self._is_plain, films)), 2
        for end, span in (("first", slice(1)), ("last", slice(-1, None))):
            yield f"{end}-actor", self._with_costar(names[span]), 1
            yield f"{end}-film", self._through(titles[span]), 1
        prefixed = (pair for pair in itertools.pairwise(names) if pair[1].startswith(pair[0]))
        yield (
            "name-prefix-of-another",
            self._with_costar(itertools.chain(*itertools.islice(prefixed, 9))),
            4,
        )
        neighbours = list(itertools.pairwise(titles))
        prefixes = [(a, b) for a, b in neighbours if a[0] != b[0] and b[0].startswith(a[0])]
        yield "title-prefix-of-another", self._through(itertools.chain(*prefixes)), 4
        remakes = [(a, b) for a, b in neighbours if a[0] == b[0]]
        yield "one-title-in-two-years", self._through(dict.fromkeys(itertools.chain(*remakes))), 3
        dated = sorted((title for title in titles if title[1]), key=lambda title: title[1] or 0)
        yield "earliest-year", self._through(dated), 1
        yield "latest-year", self._through(reversed(dated)), 1
        yield "non-ascii-name", self._with_costar(name for name in names if not name.isascii()), 2
        busy = (name for name in self._likely_busy() if len(self._credits(name)) > 255)
        yield "over-255-credits", self._with_costar(busy), 1
        yield (
            "over-255-cast",
            self._through(t for t in self._some_titles if len(self._cast(t)) > 255),
            1,
        )
        yield "unsorted-credits-tie", self._credit_ties(), 2

    def _is_plain(self, title: Title) -> bool:
        """Whether a film is free of the other traps, so that a failed case points at one."""
        cast = self._cast(title)
        return (
            len(self._films.films_titled(title[0])) == 1
            and len(cast) < 128
            and all(name.isascii() and len(self._credits(name)) < 128 for name in cast)
        )

    def _likely_busy(self) -> Iterable[str]:
        """A sample of casts favours those with many credits."""
        return dict.fromkeys(name for title in self._some_titles for name in self._cast(title)[:5])

    def _credit_ties(self) -> Iterator[Pair]:
        """Pairs whose first shared film is not the first in the alphabet."""
        for name in self._actors:
            first: dict[str, Title] = {}
            for title in self._credits(name)[:20]:
                for costar in self._cast(title)[:20]:
                    if first.setdefault(costar, title)[0] > title[0] and costar != name:
                        yield name, costar
                        break

    def _two_apart(self) -> Iterator[tuple[Pair, str, Title]]:
        """Pairs with two ways between them through one cast: the way not taken, and the film."""
        for source in self._actors:
            for title in self._credits(source)[:1]:
                cast = [name for name in self._cast(title)[:6] if name != source]
                for name, target in self._with_costar(cast):
                    chain = self._chain(source, target)
                    if len(chain) == 2 and chain[0][0] == title and chain[0][1] != name:
                        yield (source, target), name, title

    def _searches(self) -> Iterator[tuple[str, Iterator[Pair], int]]:
        ties = list(itertools.islice(self._two_apart(), 200))
        unsorted = (pair for pair, other, _ in ties if other < self._chain(*pair)[0][1])
        yield "unsorted-cast-tie", unsorted, 2
        lopsided = (
            (a, b) for (a, b), _, _ in ties if self._chain(a, b)[0][1] != self._chain(b, a)[0][1]
        )
        yield "tie-from-each-end", (way for pair in lopsided for way in (pair, pair[::-1])), 4
        busy = [name for name in self._actors if len(self._credits(name)) > 1]
        yield "shortest-is-listed-last", self._with_costar(busy), 8
        far = self._far_chain(busy or self._actors)
        for length, word in enumerate(("five", "six", "seven", "eight"), 5):
            yield f"chain-of-{word}-films", ((far[0], end) for end in far[length:]), 1
        pairs = list(zip(self._actors, self._actors[1:], strict=False))
        yield "islands", (pair for pair in pairs if not self._chain(*pair)), 2
        pairs = [
            (self._chance.choice(busy), self._chance.choice(busy)) for _ in range(len(busy) * 3)
        ]
        yield "many-pairs-in-a-row", (pair for pair in pairs if len(self._chain(*pair)) > 1), 10
        yield "two-films-of-one-title", self._across_remakes(), 1

    def _across_remakes(self) -> Iterator[Pair]:
        remakes = ((a, b) for a, b in itertools.pairwise(self._titles) if a[0] == b[0])
        for one, other in itertools.islice(remakes, _TRIES):
            for pair in itertools.product(self._cast(one)[:2], self._cast(other)[:2]):
                if {one, other} <= {title for title, _ in self._chain(*pair)}:
                    yield pair

    def _far_chain(self, starts: list[str]) -> list[str]:
        """The actors of a long shortest chain, of which every part is a shortest chain too."""
        longest: list[str] = []
        # A large database has one main component, so a few starts find what there is.
        for start in starts[: 200 if len(self._names) <= _TRIES else 5]:
            for _ in range(2):
                chains = [
                    [start, *(name for _, name in self._chain(start, end))] for end in self._actors
                ]
                far = max(chains, key=len)
                longest, start = max(longest, far, key=len), far[-1]
            if len(longest) > 8:
                break
        return longest

    def _dialogue(self, one: str, other: str) -> Iterator[Probe]:
        strangers = [one[:-1], f"{one} ", one.lower(), "!", "~~", "\xf0\x9f\x8e\xac"]
        strangers = [
            name for name in strangers if _typable(name) and self._films.person(name) is None
        ]
        if strangers:
            yield Probe("unknown-names", [*strangers, one, strangers[0], other])
        yield Probe("same-name-twice", [one, one], lists=False)
        yield Probe("quit-at-second-prompt", [one], lists=False)
