"""The account of a build: what was read, and what became of it."""

from dataclasses import asdict, dataclass, field
from typing import Any

from sixdeg._errors import DataError
from sixdeg._io.remedies import option
from sixdeg._io.wording import counted, printable, quoted
from sixdeg.sources._reasons import MEANINGS, Reason

_EXAMPLES = 3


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
        origin = f" from {counted(len(self.sources), 'file')} ({formats})" if formats else ""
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
            if count:
                lines.append(f"{verb} {counted(count, noun)}{rest}.")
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
        meaning = MEANINGS[reason]
        if meaning.is_a_fault and self.strict:
            raise DataError(
                f"{examples[0]} is a {meaning.noun} {meaning.why().partition(', stored')[0]}. "
                f"Correct it, or build without {option('strict', True)}."
            )

    def remarks(self) -> list[Remark]:
        """The reasons that occurred."""
        remarks = []
        for reason in Reason:
            if count := self._counts.get(reason):
                meaning = MEANINGS[reason]
                description = f"{counted(count, meaning.noun)} {meaning.why()}"
                examples = self._examples[reason]
                remarks.append(
                    Remark(reason.value, count, description, meaning.is_left_out, examples)
                )
        return remarks

    def summary(self, tally: dict[str, int]) -> Summary:
        """The finished account, given what the builder stored."""
        return Summary(self.sources, self.read, **tally, remarks=self.remarks(), notes=self.notes)
