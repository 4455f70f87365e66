"""How often the first match for a misspelling is the name that was meant."""

import random
import string
from collections.abc import Callable

from benchmarks._graphs import chosen
from benchmarks._measure import table
from sixdeg import Database, UnknownNameError
from sixdeg._names import resolve

TRIALS = 2000


def misspelt(name: str, chance: random.Random) -> str:
    """One letter dropped, added, changed or swapped with the next."""
    at = chance.choice([n for n, letter in enumerate(name) if letter.isalpha()] or [0])
    before, letter, after = name[:at], name[at : at + 1], name[at + 1 :]
    other = chance.choice(string.ascii_lowercase)
    return before + chance.choice(
        [after, other + letter + after, other + after, after[:1] + letter + after[1:]]
    )


def reordered(name: str) -> str:
    family, comma, given = name.partition(", ")
    if comma:
        return f"{given} {family}".lower()
    given, _, family = name.rpartition(" ")
    return f"{family}, {given}".lower()


def taken_as(db: Database, text: str) -> str | None:
    try:
        return resolve(db._core, text).name
    except UnknownNameError:
        return None


def main() -> None:
    from rapidfuzz import process, utils

    rows = []
    for source, path in chosen(__doc__, ("wikipedia", "princeton")).items():
        db, chance = Database(path), random.Random(1)
        everyone = list(db.names())
        # Nothing in a misspelling says which namesake was meant.
        names = chance.sample([name for name in everyone if not name.endswith(")")], TRIALS)
        slips: dict[str, Callable[[str], str]] = {
            "one typo": lambda name: misspelt(name, chance),  # noqa: B023
            "two typos": lambda name: misspelt(misspelt(name, chance), chance),  # noqa: B023
            "other order, lower case": reordered,
        }
        for kind, slip in slips.items():
            trials = [(slip(name), name) for name in names]
            first = sum([m.name for m in db.find(text, 1)] == [name] for text, name in trials)
            taken = [(taken_as(db, text), name) for text, name in trials]
            wrong = sum(found not in (None, name) for found, name in taken)
            peer = sum(
                process.extractOne(text, everyone, processor=utils.default_process)[0] == name
                for text, name in trials[:100]
            )
            rows.append(
                [source, kind, f"{first / TRIALS:.1%}", f"{wrong / TRIALS:.1%}", f"{peer}%"]
            )
        noise = (
            " ".join("".join(chance.choices(string.ascii_lowercase, k=k)) for k in (5, 6))
            for _ in range(TRIALS)
        )
        accepted = sum(taken_as(db, text) is not None for text in noise)
        rows.append([source, "random letters", "", f"{accepted / TRIALS:.1%}", ""])
    table(["Names", "Slip", "Right first", "Taken as someone else", "RapidFuzz right first"], *rows)


if __name__ == "__main__":
    main()
