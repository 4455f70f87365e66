"""Checking what an `imdb-test` submission printed. Text here is raw, as in `_referee`."""

import re

from sixdeg import _core
from sixdeg._course.imdb_test import PROMPT
from sixdeg.grading._referee import invented, missed, shown
from sixdeg.grading._verdict import Finding, Verdict

_FACT = re.compile(
    r"has starred in (?P<films>-?\d+)|has worked with (?P<costars>-?\d+)"
    r"|(?P<unknown>doesn't appear)|^ *\d+\.\) *(?P<item>.*\S)"
)
_NAME = re.compile(
    rf"{re.escape(PROMPT)}(?:We're sorry, but )?(.*) (?:has starred in|doesn't appear)"
)
_YEAR = re.compile(r" \((?:-?\d+|\?{4})\)$")

Fact = tuple[str, str, str]


def _facts(transcript: str) -> list[Fact]:
    """Whose listing each fact is in, what kind it is, and its value."""
    facts, name = [], ""
    for line in transcript.split("\n"):
        if named := _NAME.search(line[:4096]):
            name = named[1]
        if (fact := _FACT.search(line[:4096])) and fact.lastgroup:
            facts.append((name, fact.lastgroup, " ".join(fact[fact.lastgroup].split())))
    return facts


def fault(films: _core.Films, golden: str, output: str) -> Finding | None:
    """What is wrong with the first fact that differs; `None` if all are the same."""
    wanted, got = _facts(golden), _facts(output)
    for (name, kind, value), (_, given_kind, given) in zip(wanted, got, strict=False):
        if (kind, value) == (given_kind, given):
            continue
        who = shown(name)
        if kind == "unknown":
            return invented(name)
        if given_kind == "unknown":
            return missed(films, name)
        if kind == given_kind == "item":
            misplaced = (name, "item", value) in got
            if not misplaced and _YEAR.sub("", value) == _YEAR.sub("", given):
                explanation = f"The year is wrong: {who} was in {shown(value)}, not {shown(given)}."
                return Finding(Verdict.WRONG_YEAR, f"{explanation} A year is its byte plus 1900.")
            hint = " Credits stay in stored order." * misplaced
            return Finding(
                Verdict.WRONG_LIST, f"{who}'s list has {shown(given)} for {shown(value)}.{hint}"
            )
        if kind == given_kind:
            noun = "films" if kind == "films" else "co-stars"
            one_byte = len(given) < 5 and int(value) > 127 and (int(value) - int(given)) % 256 == 0
            hint = " A count takes two bytes." * one_byte
            return Finding(
                Verdict.WRONG_COUNT, f"{who} has {value} {noun}, not {shown(given)}.{hint}"
            )
        return Finding(Verdict.WRONG_LIST, f"A list for {who} is too long or too short.")
    if len(wanted) != len(got):
        return Finding(Verdict.WRONG_OUTPUT, "The output lists more or less than it should.")
    return None
