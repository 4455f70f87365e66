"""A small invented database with a trap for each usual mistake, and nothing that C++ misreads."""

import random

from sixdeg import _core

# No word starts with A or Z, which leaves both ends of each file to the records meant for them.
_SYLLABLES = [consonant + vowel for consonant in "bdfghklmnprstvw" for vowel in "aeiou"]
_ACCENTS = str.maketrans("aeiou", "áéïøü")


class _Studio:
    """Invents names and films, none twice."""

    def __init__(self, chance: random.Random) -> None:
        self.chance = chance
        self.films: dict[tuple[str, int], list[str]] = {}
        #: Actors whose credits must stay in the order of `films`.
        self.in_order: set[str] = set()
        self._used: set[str] = set()

    def word(self, letters: int = 0) -> str:
        letters = letters or self.chance.randint(3, 8)
        return "".join(self.chance.choices(_SYLLABLES, k=letters))[:letters].title()

    def name(self, length: int = 0) -> str:
        while True:
            name = (
                f"{self.word(4)} {self.word(length - 5)}"
                if length
                else f"{self.word()} {self.word()}"
            )
            if name not in self._used:
                self._used.add(name)
                return name

    def names(self, count: int) -> list[str]:
        return [self.name() for _ in range(count)]

    def film(self, *cast: str, title: str = "", year: int = 0) -> None:
        self.films[title or self.name(), year or self.chance.randint(1920, 2020)] = list(cast)

    def line(self, actors: list[str]) -> None:
        for index in range(1, len(actors)):
            self.film(*self.chance.sample(actors[index - 1 : index + 1], 2))


def _paddings(studio: _Studio) -> None:
    for length in range(8, 12):
        actor = studio.name(length)
        for title_length in range(8, 12):
            studio.film(studio.name(), actor, title=studio.name(title_length))


def _ends_of_the_files(studio: _Studio) -> None:
    accented = studio.name().translate(_ACCENTS)
    studio.film(f"Aa{studio.name().lower()}", studio.name(), title=f"'Til {studio.word()}")
    studio.film(f"Ž{studio.name().lower()}", accented, title=f"Été {studio.word()}")


def _prefixes(studio: _Studio) -> None:
    name, title = studio.name(), studio.name()
    studio.film(name, f"{name}son", title=title)
    studio.film(f"{name}son", f"{name} (II)", title=f"{title} 2")


def _years(studio: _Studio) -> None:
    actors, title = studio.names(4), studio.name()
    for index, year in enumerate(studio.chance.sample(range(1930, 2020), 3)):
        studio.film(*actors[index : index + 2], title=title, year=year)
    for year in (1900, 2027):
        studio.film(*studio.names(2), year=year)


def _long_lists(studio: _Studio) -> None:
    studio.film(*studio.names(studio.chance.randint(260, 300)))
    busy, regulars = studio.name(), studio.names(12)
    studio.in_order.add(busy)
    for _ in range(studio.chance.randint(260, 300)):
        studio.film(busy, studio.chance.choice(regulars))
    studio.film(busy, studio.name())


def _ties(studio: _Studio) -> None:
    source, target = studio.names(2)
    studio.in_order.add(source)
    for title in sorted(studio.names(2), reverse=True):
        studio.film(source, target, title=title)
    # From the source, stored order leads through the later name; from the target, the earlier.
    source, target, *between = studio.names(4)
    studio.in_order.add(target)
    studio.film(source, *sorted(between, reverse=True))
    for actor in sorted(between):
        studio.film(actor, target)


def _distances(studio: _Studio) -> None:
    studio.line(studio.names(10))
    ring = studio.names(5)
    studio.in_order.add(ring[0])
    studio.line([*ring, ring[0]])


def _town(studio: _Studio) -> None:
    """An ordinary tangle, for the mistakes that no one thought of."""
    actors = studio.names(60)
    for _ in range(45):
        studio.film(*studio.chance.sample(actors, studio.chance.randint(2, 5)))


def trap_database(chance: random.Random) -> _core.Image:
    """The database for a seed."""
    studio = _Studio(chance)
    for trap in (
        _paddings,
        _ends_of_the_files,
        _prefixes,
        _years,
        _long_lists,
        _ties,
        _distances,
        _town,
    ):
        trap(studio)
    builder, actors = _core.Builder(), {}
    for (title, year), cast in studio.films.items():
        film = builder.add_film(title, year)
        for name in cast:
            if name not in actors:
                actors[name] = builder.add_actor(name)
            builder.add_credit(
                actors[name], film, None if name in studio.in_order else chance.getrandbits(16)
            )
    return builder.finish(portable=True)
