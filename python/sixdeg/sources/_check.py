"""Verifying a whole database."""

from dataclasses import asdict, dataclass
from typing import Any

from sixdeg import _core
from sixdeg._errors import ArgumentError
from sixdeg._io import arguments
from sixdeg._io.remedies import option
from sixdeg._io.wording import counted, listed, printable
from sixdeg._query.database import Database


@dataclass(frozen=True)
class Check:
    """What a database holds and what is wrong with it. `str(check)` is the report.

    The counts, byte order and encoding are `None` if the files' headers are unreadable.

    Attributes:
        problems: The first 20, the most fundamental first.
        unportable_years: Films whose year a signed `char` misreads, unknown years included.
        unportable_counts: Lists whose length a signed `short` misreads.
    """

    problems: list[str]
    problem_count: int
    actors: int | None = None
    films: int | None = None
    credits: int | None = None
    byte_order: str | None = None
    encoding: str | None = None
    unportable_years: int = 0
    unportable_counts: int = 0

    @property
    def sound(self) -> bool:
        """Whether every rule of the format holds."""
        return not self.problem_count

    @property
    def portable(self) -> bool:
        """Whether a C++ solution with signed `char` and `short` reads it correctly."""
        return self.sound and not self.unportable_years and not self.unportable_counts

    def to_dict(self) -> dict[str, Any]:
        """The object that `sixdeg check --format json` prints."""
        return {"sound": self.sound, "portable": self.portable, **asdict(self)}

    def __str__(self) -> str:
        if not self.sound:
            shown = ""
            if len(self.problems) < self.problem_count:
                shown = f" The first {len(self.problems)}:"
            heading = f"Damaged: {counted(self.problem_count, 'problem')}.{shown}"
            return "\n".join([heading, *map(printable, self.problems)])
        counts = (self.actors, "actor"), (self.films, "film"), (self.credits, "credit")
        misread = [
            f"{counted(count, noun)} {why}"
            for count, noun, why in (
                (self.unportable_years, "film", "with no year from 1900 to 2027"),
                (self.unportable_counts, "list", "of over 32,767"),
            )
            if count
        ]
        if misread:
            portability = (
                f"Not portable: C++ solutions misread {listed(misread)}. "
                f"Build with {option('portable', True)}."
            )
        elif self.byte_order == "big-endian":
            portability = "A C++ solution reads it correctly on a big-endian machine only."
        else:
            portability = "Portable: a C++ solution with signed char and short reads it correctly."
        return (
            f"Sound: {listed([counted(count or 0, noun) for count, noun in counts])}.\n"
            f"Byte order: {self.byte_order}. Text: {self.encoding}.\n{portability}"
        )


def check(database: Database | arguments.PathLike) -> Check:
    """Reads every byte of a database: order, padding, bounds, and each credit in both files.

    >>> from sixdeg import sources
    >>> summary = sources.build([("Cher", "Mask", 1985), ("Sam Elliott", "Mask", 1985)], "films")
    >>> check("films").sound
    True

    Args:
        database: An open database, or its path.

    Raises:
        DataError: If there is no database at the path. Damage is reported, not raised.
    """
    place = database.path if isinstance(database, Database) else database
    if place is None:
        raise ArgumentError("The demo has no files to check.")
    return Check(**_core.verify(arguments.path(place, "database")))
