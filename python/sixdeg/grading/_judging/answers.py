"""What a search program's transcript says, apart from how it is worded and spaced."""

import re
import string
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from sixdeg import _core
from sixdeg._course.dialects import Dialect
from sixdeg.grading._judging.mentions import Film, Person, longest_name, mentions
from sixdeg.grading._judging.phrases import Message, Phrases, Piece, spaced_anyhow

#: One unknown name, or a pair.
Question = tuple[str, ...]

#: A chain is cut off after this many names and titles, which bounds the time to read one.
_MOST_ITEMS = 300
_YEAR = r"[ \t]*(?P<year>-?\d{1,10}|\?{4})[ \t]*"


class PrintedLink(NamedTuple):
    """A link as it was printed, true or not. What was left out is empty."""

    actor: str
    title: str
    year: str
    costar: str


class Answer(NamedTuple):
    """The reply to a name or to a pair."""

    kind: Message | Literal["chain"]
    links: list[PrintedLink]
    #: Where it is in the transcript.
    span: range


class _LinkForm:
    """Reads the course's sentence for a link, with any spacing."""

    def __init__(self, films: _core.Films, template: str) -> None:
        self._films = films
        #: The fields other than the year, and the pattern of what lies before each and after all.
        self._fields = []
        between = [""]
        for literal, name, _, _ in string.Formatter().parse(template):
            between[-1] += spaced_anyhow(literal)
            if name == "year":
                between[-1] += _YEAR
            elif name:
                self._fields.append(name)
                between.append("")
        # The sentence's opening and its full stop may be left out, unless they mark off a title.
        for end, anchor in ((0, "^"), (-1, "$")):
            is_needed = self._fields[end] == "title" or _YEAR in between[end]
            if not between[end] or not is_needed:
                between[end] = anchor
        self._between = [re.compile(pattern) for pattern in between]

    def read(self, text: str) -> PrintedLink | None:
        """The link that the text states in this form, if it does."""
        text = text.rstrip(" \t\r")
        values = {"year": ""}
        place = 0
        for before, separator in zip([None, *self._fields], self._between, strict=True):
            match = separator.search(text, place) if separator.pattern else None
            if not match:
                return None
            if before:
                values[before] = text[place : match.start()].strip(" \t")
            values |= match.groupdict()
            place = match.end()
        # A prompt, a number or a remark may stand before the first name or after the last.
        for name in (self._fields[0], self._fields[-1]):
            if name != "title":
                values[name] = self._name_in(values[name], at_end=name == self._fields[0])
        return PrintedLink(**values)

    def _name_in(self, text: str, *, at_end: bool) -> str:
        bare = text if at_end else text.removesuffix(".")
        if self._films.person(bare) is not None:
            return bare
        return longest_name(self._films, text, at_end=at_end) or bare


@dataclass
class _Chain:
    """The people and films of a chain, in the order in which they were printed."""

    items: list[Person | Film] = field(default_factory=list)
    #: From the first line that has a film, to the last line. `None` until there is a film.
    span: range | None = None

    def add(self, items: list[Person | Film], piece: Piece) -> None:
        self.items += items
        if self.span:
            self.span = range(self.span.start, piece.end)
        elif any(isinstance(item, Film) for item in items):
            self.span = range(piece.start, piece.end)

    def joins(self, question: Question) -> bool:
        """Whether both ends have been reached, in either direction."""
        links = self.links()
        return {*question} <= {name for link in links for name in (link.actor, link.costar)}

    def links(self) -> list[PrintedLink]:
        """Each film, with the person before it and the person after it."""
        links: list[PrintedLink] = []
        person = ""
        for index, item in enumerate(self.items):
            if isinstance(item, Person):
                person = item.name
                if links and not links[-1].costar:
                    links[-1] = links[-1]._replace(costar=person)
            # In "A was in F" and then "B was in F", the second F starts no link.
            elif index < 2 or self.items[index - 2] != item:
                links.append(PrintedLink(person, item.title, item.year, ""))
        return links


class Reader:
    """Reads the answers to one case's questions."""

    def __init__(self, films: _core.Films, dialect: Dialect, questions: Sequence[Question]) -> None:
        self._films = films
        self._questions = questions
        self._asked = sorted({name for question in questions for name in question}, key=len)[::-1]
        self._form = _LinkForm(films, dialect.messages["link"])
        self.phrases = Phrases(dialect)

    def in_course_form(self, transcript: str) -> list[Answer]:
        """Every answer, where links are in the course's sentence. Other lines are passed over."""
        pieces = list(self.phrases.pieces(transcript))
        links = (self._form.read(piece.text) for piece in pieces)
        return self._answers(pieces, [_items(link) if link else [] for link in links])

    def in_any_form(self, transcript: str) -> list[Answer]:
        """Every answer, where a chain is told only by the names and titles in it."""
        pieces = list(self.phrases.pieces(transcript))
        links = [self._form.read(piece.text) for piece in pieces]
        for index, link in enumerate(links):
            if link and None in map(self._films.person, (link.actor, link.costar)):
                links[index] = None
        others = ["" if link else piece.text for piece, link in zip(pieces, links, strict=True)]
        items = []
        for link, mentioned in zip(links, mentions(self._films, others, self._asked), strict=True):
            items.append(_items(link) if link else _in_order_of_a_link(mentioned))
        return self._answers(pieces, items)

    def _answers(self, pieces: list[Piece], items: list[list[Person | Film]]) -> list[Answer]:
        answers: list[Answer] = []
        chain = _Chain()

        def end_chain() -> _Chain:
            if chain.span:
                answers.append(Answer("chain", chain.links(), chain.span))
            return _Chain()

        for piece, in_piece in zip(pieces, items, strict=True):
            if piece.follows_a_prompt:
                chain = end_chain()
            has_film = any(isinstance(item, Film) for item in in_piece)
            if not has_film and (message := self.phrases.message(piece.text, self._asked)):
                chain = end_chain()
                answers.append(Answer(message, [], range(piece.start, piece.end)))
            elif in_piece:
                chain.add(in_piece, piece)
                question = self._questions[len(answers) : len(answers) + 1]
                if len(chain.items) > _MOST_ITEMS or (question and chain.joins(question[0])):
                    chain = end_chain()
        end_chain()
        return answers


def _items(link: PrintedLink) -> list[Person | Film]:
    return [Person(link.actor), Film(link.title, link.year), Person(link.costar)]


def _in_order_of_a_link(mentioned: list[Person | Film]) -> list[Person | Film]:
    """Puts the film in the middle, for a sentence such as "A and B were in F"."""
    titled = [one for one in mentioned if isinstance(one, Film)]
    people = list(dict.fromkeys(one for one in mentioned if isinstance(one, Person)))
    if len(titled) == 1 and len(people) == 2:
        return [people[0], titled[0], people[1]]
    return mentioned
