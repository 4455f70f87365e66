"""Where every source hands in its credits, to be told apart and passed to the builder."""

import re
import unicodedata
from array import array
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg._wording import quoted
from sixdeg.sources import _years
from sixdeg.sources._summary import Ledger, Reason

#: The position of a credit that goes at the end of its list.
LAST = 2**32 - 1
MAX_TEXT = 1000
_PUNCTUATION = re.compile(r"[ .,'\u2019-]+")

#: A name with no year, or a title and year.
Label = tuple[str, int | None]


@dataclass
class _Register:
    """The actors or the films. One with an id is known by that, and any other by its label."""

    places: dict[Hashable, int] = field(default_factory=dict)
    labels: list[Label] = field(default_factory=list)
    ids: dict[int, str] = field(default_factory=dict)
    kept: list[int] = field(default_factory=list)


class Collector:
    """Credits on their way to a builder. A source keeps `file` and `line` at the row in hand."""

    def __init__(self, ledger: Ledger, *, verbatim: bool, portable: bool) -> None:
        self.ledger, self.verbatim, self.portable = ledger, verbatim, portable
        self.builder = _core.Builder()
        self.file, self.line = "", 0
        #: Whether texts are stored as they are, because they come from a database.
        self.exact = False
        self._actors, self._films = _Register(), _Register()
        self._credits = array("L")

    def start(self, file: str, *, exact: bool = False) -> None:
        """Moves on to a file, or to Python's objects if the name is empty."""
        self.file, self.line, self.exact = file, 0, exact

    @property
    def _place(self) -> str:
        return f"{self.file}, line {self.line}" if self.file else f"credit {self.line}"

    def remark(self, reason: Reason, text: str) -> None:
        """Accounts for the row in hand."""
        self.ledger.remark(reason, self._place, text)

    def actor(self, name: str, id: str = "") -> int | None:
        """An actor's number; `None` if the name is empty."""
        name = self._text(name)
        return self._enter(self._actors, (name, None), id) if name or self.exact else None

    def film(self, title: str, year: str, id: str = "") -> int | None:
        """A film's number; `None` if the title is empty."""
        title, known = self._text(title), len(self._films.labels)
        if not title and not self.exact:
            return None
        try:
            number = _years.read_year(year)
            fits = number is None or _years.FIRST <= number <= _years.LAST
            reason = None if fits else Reason.YEAR_OUT_OF_RANGE
        except ValueError:
            # Two unreadable years may well be two years.
            number, reason, id = None, Reason.UNREADABLE_YEAR, id or f"{title}\0{year}"
        film = self._enter(self._films, (title, number), id)
        if reason and film == known:
            self.remark(reason, f"{title}\t{year}")
        return film

    def credit(
        self, actor: int | None, film: int | None, row: str, credit: int = LAST, cast: int = LAST
    ) -> None:
        """Puts an actor in a film, at the given places in their lists, or says why not."""
        self.ledger.read += 1
        if actor is None or film is None:
            self.remark(Reason.NO_NAME if actor is None else Reason.NO_TITLE, row)
        elif self.portable and not self._is_portable(film):
            self.remark(Reason.UNPORTABLE_YEAR, row)
        else:
            self._credits.extend((actor, film, credit, cast))

    def keep(self, actor: int | None = None, film: int | None = None) -> None:
        """Stores an actor or a film even if it gets no credit."""
        if actor is not None:
            self._actors.kept.append(actor)
        if film is not None and (not self.portable or self._is_portable(film)):
            self._films.kept.append(film)

    def _is_portable(self, film: int) -> bool:
        return _years.FIRST <= (self._films.labels[film][1] or 0) <= _years.LAST_PORTABLE

    def _text(self, text: str) -> str:
        if "\0" in text or (len(text) > MAX_TEXT and not self.exact):
            problem = "holds a NUL, which the format cannot store"
            if "\0" not in text:
                problem = f"is over the limit of {MAX_TEXT:,} characters for a name or title"
            raise DataError(f"{self._place}: {quoted(text, 40)} {problem}. Correct it.")
        if self.exact:
            return text
        if self.verbatim:
            return text if text.isascii() else text.encode(errors="replace").decode()
        return "" if text == "\\N" else _core.tidy(text)

    def _enter(self, register: _Register, label: Label, id: str) -> int:
        place = register.places.setdefault(id or label, len(register.labels))
        if place == len(register.labels):
            register.labels.append(label)
            if id:
                register.ids[place] = id
        elif register.labels[place][0] != label[0]:
            self.remark(Reason.OTHER_NAME, f"{label[0]}\t{register.labels[place][0]}")
        return place

    def finish(self) -> _core.Builder:
        """The builder, with everything in it."""
        actors, films = self._keys(self._actors), self._keys(self._films)
        numbers = iter(self._credits)
        for actor, film, credit, cast in zip(numbers, numbers, numbers, numbers, strict=True):
            self.builder.add_credit(actors[actor], films[film], credit, cast)
        return self.builder

    def _keys(self, register: _Register) -> list[int]:
        """Namesakes go in by id. A label with no id is whoever alone has that label and an id."""
        builder, films = self.builder, register is self._films
        labels, keys = register.labels, [0] * len(register.labels)

        def add(label: Label) -> int:
            return builder.add_film(*label) if films else builder.add_actor(label[0])

        for place, _ in sorted(register.ids.items(), key=lambda item: (len(item[1]), item[1])):
            keys[place] = add(labels[place])
        plain = [place for place in range(len(labels)) if place not in register.ids]
        matches = builder.keys_of(films, [labels[place] for place in plain])
        for place, found in zip(plain, matches, strict=True):
            text, year = labels[place]
            # A film with no storable year could be any film of its title.
            found = found if not films or _years.FIRST <= (year or 0) <= _years.LAST else []
            keys[place] = found[0] if len(found) == 1 else add(labels[place])
            if len(found) > 1:
                self.ledger.remark(Reason.AMBIGUOUS, "", text)
        self._remark_on_lookalikes(labels[place] for place in plain)
        for place in register.kept:
            builder.keep(films, keys[place])
        return keys

    def _remark_on_lookalikes(self, labels: Iterable[Label]) -> None:
        """They may be one person typed twice, or two people: only the user knows."""
        first: dict[Label, str] = {}
        for text, year in labels:
            gist = _PUNCTUATION.sub("", unicodedata.normalize("NFKC", text).casefold())
            if first.setdefault((gist, year), text) != text:
                self.ledger.remark(Reason.LOOKALIKE, "", f"{text} ~ {first[gist, year]}")
