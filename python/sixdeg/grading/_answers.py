"""What a `six-degrees` transcript says, apart from how it is worded and spaced."""

import re
from typing import Literal, NamedTuple

_LONGEST_LINE = 4096
_YEAR = re.compile(r'" *\( *(-?\d{1,10}|\?{4}) *\) +with +')
_MESSAGES: dict[Literal["unknown", "same", "none"], re.Pattern[str]] = {
    "unknown": re.compile(r"(?i)couldn.{0,3}t find|could not find"),
    "same": re.compile(r"(?i)good one|two different"),
    "none": re.compile(r"(?i)\bno (path|chain|connection)"),
}


class PrintedLink(NamedTuple):
    """A link as it was printed, true or not."""

    actor: str
    title: str
    year: int | None
    costar: str


class Answer(NamedTuple):
    """The reply to a name or to a pair."""

    kind: Literal["chain", "none", "same", "unknown"]
    links: list[PrintedLink]
    #: The line where it starts, counted from 0.
    line: int

    def says_the_same_as(self, other: "Answer") -> bool:
        """Whether the two agree, leaving aside spaces and full stops."""
        mine, theirs = (
            [re.sub(r"[\s.]", "", str(part)) for link in answer.links for part in link]
            for answer in (self, other)
        )
        return self.kind == other.kind and mine == theirs


def read_link(text: str) -> PrintedLink | None:
    """The link that a line states, if it states one."""
    actor, was_in, rest = text.rstrip(" \t\r").partition('was in "')
    year = _YEAR.search(rest)
    if not was_in or not year:
        return None
    number = None if year[1] == "????" else int(year[1])
    actor = actor.rstrip(" \t").rpartition("\t")[2].lstrip(" ")
    return PrintedLink(actor, rest[: year.start()], number, rest[year.end() :].removesuffix("."))


def read_answers(transcript: str) -> list[Answer]:
    """Every answer, in order."""
    answers: list[Answer] = []
    in_chain = False
    for number, line in enumerate(transcript.split("\n")):
        *prompts, text = line[:_LONGEST_LINE].split("quit]:")
        link = read_link(text)
        if prompts or (not link and text.strip()):
            in_chain = False
        if link:
            if not in_chain:
                answers.append(Answer("chain", [], number))
            answers[-1].links.append(link)
            in_chain = True
        elif kind := next((kind for kind, words in _MESSAGES.items() if words.search(text)), None):
            answers.append(Answer(kind, [], number))
    return answers
