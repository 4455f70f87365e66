"""The account of a build: what was read, and what became of it."""

from dataclasses import asdict, dataclass, field
from enum import Enum
from typing import Any

from sixdeg._errors import DataError
from sixdeg._wording import counted, printable, quoted

_EXAMPLES = 3


class Reason(Enum):
    """What is counted, why, whether it is left out, and whether `strict` refuses it."""

    MALFORMED = "row", "with too many or too few cells, or an unreadable one", True, True
    NO_NAME = "credit", "whose actor is unknown or has no name", True, True
    NO_TITLE = "credit", "whose film is unknown or has no title", True, True
    REPEATED_ID = "row", "repeating an id, whose first row counts", True, False
    NO_CAST = "film", "with no cast", True, False
    NO_CREDIT = "name", "with no credit", True, False
    DEBRIS = "credit", "of debris or a placeholder, not a person (--verbatim keeps it)", True, False
    OTHER_TYPE = "credit", "in another type of title (see --title-types)", True, False
    ADULT = "credit", "in an adult title (--adult keeps it)", True, False
    OTHER_CATEGORY = "credit", "in another category (see --categories)", True, False
    UNPORTABLE_YEAR = "credit", "in a film with no year from 1900 to 2027 (--portable)", True, False
    UNREADABLE_YEAR = "film", "with an unreadable year, stored without one", False, True
    YEAR_OUT_OF_RANGE = "film", "with a year outside 1900 to 2154, stored without one", False, False
    OTHER_NAME = "row", "giving an id a second name, stored under the first", False, False
    LOOKALIKE = "spelling", "like another but for case or punctuation, kept apart", False, False
    ACCENTS = (
        "name",
        "like another but for accents, kept apart (--merge-accents joins them)",
        False,
        False,
    )
    ACCENTS_MERGED = "name", "like another but for accents, stored under that one", False, False
    LONG_CAREER = (
        "name",
        "whose films span too long for one person (--split-careers parts them)",
        False,
        False,
    )
    CAREER_SPLIT = (
        "name",
        "whose films span too long for one person, stored as several",
        False,
        False,
    )
    SEVERAL = (
        "name",
        'that may be several people, stored as one (a "cast" column is split)',
        False,
        False,
    )
    AMBIGUOUS = "name", "without an id and shared by several with one, kept apart", False, False


@dataclass(frozen=True)
class Remark:
    """Some input that was left out or changed, for one reason.

    Attributes:
        reason: A fixed code, such as "no-name".
        description: The count and the reason, in words.
        left_out: False if it was stored, with a change.
        examples: The first few, each with its file and line.
    """

    reason: str
    count: int
    description: str
    left_out: bool
    examples: list[str]


@dataclass(frozen=True)
class Summary:
    """What a build read and stored. `str(summary)` is the report.

    Attributes:
        sources: Each file, and the format that it was read as.
        read: Credits read. Each was stored, is among `repeats`, or is left out in `remarks`.
        repeats: Credits given again, and stored once.
        actor_namesakes: Actors given a numeral, as in "Name (II)".
        film_namesakes: Films given a numeral.
        notes: How anything unusual about a file was read.
    """

    sources: dict[str, str]
    read: int
    actors: int
    films: int
    credits: int
    repeats: int
    actor_namesakes: int
    film_namesakes: int
    films_without_year: int
    remarks: list[Remark]
    notes: list[str]

    def to_dict(self) -> dict[str, Any]:
        """The object that `sixdeg build --format json` prints."""
        return asdict(self)

    def __str__(self) -> str:
        formats = ", ".join(dict.fromkeys(self.sources.values()))
        origin = f" from {counted(len(self.sources), 'file')} ({formats})" * bool(formats)
        lines = [
            f"Read {counted(self.read, 'credit')}{origin}.",
            f"Stored {counted(self.actors, 'actor')}, {counted(self.films, 'film')} "
            f"and {counted(self.credits, 'credit')}.",
        ]
        for count, verb, noun, rest in (
            (self.repeats, "Merged", "repeated credit", ""),
            (self.actor_namesakes, "Numbered", "actor", " with a namesake"),
            (self.film_namesakes, "Numbered", "film", " with a namesake in the same year"),
            (self.films_without_year, "Stored", "film", " without a year"),
        ):
            lines += [f"{verb} {counted(count, noun)}{rest}."] * bool(count)
        for remark in self.remarks:
            lines.append(f"{'Left out' if remark.left_out else 'Found'} {remark.description}:")
            lines += [f"    {example}" for example in remark.examples]
        return "\n".join(map(printable, [*lines, *self.notes]))


@dataclass
class Ledger:
    """A summary in the making."""

    strict: bool
    read: int = 0
    sources: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _counts: dict[Reason, int] = field(default_factory=dict)
    _examples: dict[Reason, list[str]] = field(default_factory=dict)

    def remark(self, reason: Reason, place: str, text: str, count: int = 1) -> None:
        """Counts some input under a reason, or refuses it if it is bad and the build is strict."""
        self._counts[reason] = self._counts.get(reason, 0) + count
        examples = self._examples.setdefault(reason, [])
        if len(examples) < _EXAMPLES:
            shown = quoted(text.replace("\t", " | "))
            examples.append(f"{place}: {shown}" if place else shown)
        noun, why, _, bad = reason.value
        if bad and self.strict:
            raise DataError(
                f"{examples[0]} is a {noun} {why.partition(', stored')[0]}. "
                "Correct it, or build without --strict."
            )

    def remarks(self) -> list[Remark]:
        """The reasons that occurred."""
        return [
            Remark(
                reason.name.lower().replace("_", "-"),
                count,
                f"{counted(count, reason.value[0])} {reason.value[1]}",
                reason.value[2],
                self._examples[reason],
            )
            for reason in Reason
            if (count := self._counts.get(reason))
        ]

    def summary(self, tally: dict[str, int]) -> Summary:
        """The finished account, given what the builder stored."""
        return Summary(self.sources, self.read, **tally, remarks=self.remarks(), notes=self.notes)
