"""A database shaped like the course's: 1.05M actors, 330k films and 3.6M credits at scale 1.

Careers and casts are heavy-tailed, and 60% of actors have one credit. A credit goes to a film of
the actor's own country and era, with a few exceptions, and some small films are islands.
The `WEAK_TIES` shape has more countries, fewer credits abroad and no very long careers.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from generate._words import Words
from sixdeg import _core

ACTORS, FILMS, CREDITS = 1_050_000, 330_000, 3_600_000
_ONE_CREDIT, _ON_ISLANDS, _ISLAND_CAST = 0.60, 0.069, 4
_CAREER_YEARS = 7

Numbers = NDArray[np.int64]


class Shape(NamedTuple):
    """How closely the world is tied together.

    Attributes:
        skew: The nth country's size goes as 1 over n to this power.
        abroad: The share of credits that go to any country.
    """

    countries: int
    skew: float
    abroad: float
    longest_career: int | None


COURSE = Shape(countries=40, skew=1.3, abroad=0.04, longest_career=None)
WEAK_TIES = Shape(countries=60, skew=1.0, abroad=0.015, longest_career=90)


def _shares(chance: np.random.Generator, weights: NDArray[np.float64], total: int) -> Numbers:
    return chance.multinomial(total, weights / weights.sum())


def _credits(
    chance: np.random.Generator, scale: float, shape: Shape
) -> tuple[Numbers, Numbers, Numbers]:
    """The actor and the film of each credit, and each film's year."""
    islanders = int(ACTORS * scale * _ON_ISLANDS)
    islands = islanders // _ISLAND_CAST
    actors, films = int(ACTORS * scale) - islanders, int(FILMS * scale) - islands
    credits, regulars = int(CREDITS * scale) - islanders, int(ACTORS * scale * (1 - _ONE_CREDIT))
    careers = np.ones(actors, np.int64)
    fame = np.minimum(chance.lognormal(0, 1.55, regulars), 400)
    careers[:regulars] += 1 + _shares(chance, fame, credits - actors - regulars)
    while shape.longest_career and careers.max() > shape.longest_career:
        excess = int(np.maximum(careers - shape.longest_career, 0).sum())
        careers = np.minimum(careers, shape.longest_career)
        has_room = careers[:regulars] < shape.longest_career
        careers[:regulars] += _shares(chance, fame * has_room, excess)
    casts = 1 + _shares(chance, chance.lognormal(0, 1.0, films), credits - films)

    sizes = 1 / np.arange(1, shape.countries + 1) ** shape.skew
    actor = np.repeat(np.arange(actors), careers)
    home, abroad = (
        chance.choice(shape.countries, n, p=sizes / sizes.sum()) for n in (actors, credits)
    )
    country = np.where(chance.random(credits) < shape.abroad, abroad, home[actor])
    year = (
        2005 - chance.exponential(25, actors)[actor] % 95 + chance.normal(0, _CAREER_YEARS, credits)
    )
    order = np.lexsort((year, country))
    years = np.clip(year[order][np.cumsum(casts) - 1], 1900, 2009).astype(np.int64)
    return (
        np.concatenate([actor[order], actors + np.arange(islanders)]),
        np.concatenate(
            [np.repeat(np.arange(films), casts), films + np.arange(islanders) % islands]
        ),
        np.concatenate([years, chance.integers(1980, 2010, islands)]),
    )


def generate(folder: Path, scale: float = 1, seed: int = 1, shape: Shape = COURSE) -> Path:
    """Writes the database, unless it is there."""
    if not (folder / "actors.data").exists():
        chance = np.random.default_rng(seed)
        actors, films, years = _credits(chance, scale, shape)
        builder, words = _core.Builder(), Words(chance)
        for name in words.names(int(actors.max()) + 1):
            builder.add_actor(name)
        for title, year in zip(words.titles(len(years)), years.tolist(), strict=True):
            builder.add_film(title, year)
        for part in np.array_split(chance.permutation(len(actors)), 100):
            for actor, film in zip(actors[part].tolist(), films[part].tolist(), strict=True):
                builder.add_credit(actor, film)
        builder.finish().install(folder)
    return folder


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--weak-ties", dest="shape", action="store_const", const=WEAK_TIES, default=COURSE
    )
    generate(**vars(parser.parse_args()))
