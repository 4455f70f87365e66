"""Made-up names and titles, with the repeats and the accents of real ones."""

import numpy as np
from numpy.typing import NDArray

_ONSETS = "b br c ch d f g gr h j k kr l m n p r s sh st t th v w y z".split()  # noqa: SIM905
_VOWELS = ("a a a e e e i i o o u ai ee ou y ".split() * 4) + list("éöá")  # noqa: SIM905
_CODAS = ["", "", "", "", "n", "n", "r", "s", "l", "m", "t", "ck", "rd", "ng"]


def _vocabulary(
    chance: np.random.Generator, count: int, most_syllables: int
) -> NDArray[np.object_]:
    words = np.full(count, "", object)
    syllables = chance.integers(2, most_syllables + 1, count)
    for syllable in range(most_syllables):
        for sounds in (_ONSETS, _VOWELS, _CODAS):
            picked = np.array(sounds, object)[chance.integers(len(sounds), size=count)]
            words += np.where(syllable < syllables, picked, "")
    return np.array([word.capitalize() for word in sorted(words, key=len)], object)


def _skewed(chance: np.random.Generator, words: NDArray[np.object_], count: int) -> list[str]:
    """The short words are much the commonest."""
    return list(words[(len(words) * chance.random(count) ** 3).astype(int)])


class Words:
    def __init__(self, chance: np.random.Generator) -> None:
        self._chance = chance
        self._given = _vocabulary(chance, 40_000, 2)
        self._family = _vocabulary(chance, 400_000, 3)

    def names(self, count: int) -> list[str]:
        given, family = (_skewed(self._chance, w, count) for w in (self._given, self._family))
        return [f"{first} {last}" for first, last in zip(given, family, strict=True)]

    def titles(self, count: int) -> list[str]:
        forms = [
            "{0}",
            "The {0}",
            "{1} {0}",
            "The {0} of {1}",
            "{1} and the {0}",
            "{0}: A {1} Story",
        ]
        picked = self._chance.integers(len(forms), size=count).tolist()
        one, other = (_skewed(self._chance, w, count) for w in (self._family, self._given))
        return [forms[form].format(a, b) for form, a, b in zip(picked, one, other, strict=True)]
