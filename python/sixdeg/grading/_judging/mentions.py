"""Finding a database's names and titles in sentences of any form."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sixdeg import _core
from sixdeg._io.wording import year_text

# Curly quotes, dashes and arrows start with the byte E2 in UTF-8, and are not part of a word.
_SYMBOL = r"\xe2[\x80-\xbf]{2}"
_TOKEN = re.compile(rf"{_SYMBOL}|(?:[0-9A-Za-z]|(?!{_SYMBOL})[\x80-\xff])+|[^ \t\r]")
#: The most words and marks that a name or title is expected to have.
_MOST_TOKENS = 40
_YEAR_AFTER_TITLE = re.compile(
    rf"(?:[ \t\"'*_,:]|{_SYMBOL})*(?:[(\[] *(-?\d{{1,10}}|\?{{4}}) *[)\]]"
    r"|(?:[-/|(\[] *)?(?:(?:released |made )?(?:in|from|of|[Yy]ear:?) +(\d{1,4})\b"
    r"|(\d{4}\b|\d{2,3}(?= with| *$))))"
)
_YEAR_ANYWHERE = re.compile(r"\b\d{4}\b|(?<=. \()\d{1,3}(?=\))")
_YEAR_ON_ITS_OWN_LINE = re.compile(r"\W*(?:(?:year|released)\W*(\d{1,4})|(\d{4}))\W*", re.I)


class Person(NamedTuple):
    """An actor's name, as it was printed."""

    name: str


class Film(NamedTuple):
    """A title, and the year that was printed with it. `year` is empty if none was."""

    title: str
    year: str


class _Found(NamedTuple):
    text: str
    start: int
    end: int
    is_person: bool
    is_title: bool
    #: What stands straight after a title as its year, if anything.
    year: str
    #: Whether that year shows that a film is meant.
    is_dated: bool


def longest_name(films: _core.Films, text: str, *, at_end: bool) -> str | None:
    """The longest name that the text starts with, or ends with."""
    tokens = list(_TOKEN.finditer(text))
    if at_end:
        parts = [text[token.start() :] for token in tokens[-_MOST_TOKENS:]]
    else:
        parts = [text[: token.end()] for token in reversed(tokens[:_MOST_TOKENS])]
    return next((part for part in parts if films.person(part) is not None), None)


def mentions(
    films: _core.Films, lines: Sequence[str], asked: Sequence[str]
) -> list[list[Person | Film]]:
    """For each line, the people and films that it mentions, in order.

    Real data has titles such as "Found" and "Path". So a title counts only if it has a year, or
    someone in its cast is mentioned too. A name of one word needs one of its films likewise.
    """
    found = [list(_scan(films, line)) for line in lines]
    everything = [one for line in found for one in line]
    people = {one.text for one in everything if one.is_person}
    casts = {one.text: _casts(films, one.text) for one in everything if one.is_title}
    tied_titles = {title for title, cast in casts.items() if cast & (people - {title})}
    tied_people = {*asked, *(name for title in tied_titles for name in casts[title])}
    result = []
    for line, next_line, in_line in zip(lines, [*lines[1:], ""], found, strict=True):
        kept: list[Person | Film] = []
        for one in in_line:
            is_phrase = " " in one.text
            as_person = one.is_person and (is_phrase or one.text in tied_people)
            is_tied = one.text in tied_titles and (
                is_phrase or len(in_line) > 1 or _is_alone(one, line)
            )
            as_title = one.is_title and (one.is_dated or is_tied)
            if as_person and as_title:
                # Two others in the line who were in the film show that the film is meant.
                cast_in_line = casts[one.text] & {other.text for other in in_line} - {one.text}
                is_dated = bool(one.is_dated or _YEAR_ON_ITS_OWN_LINE.fullmatch(next_line[:100]))
                as_title = is_dated or len(cast_in_line) > 1 or one.text not in tied_people
            if as_title:
                kept.append(Film(one.text, one.year))
            elif as_person:
                kept.append(Person(one.text))
        result.append(_with_distant_year(line, next_line, kept))
    return result


def _is_alone(found: _Found, line: str) -> bool:
    """Whether a line is only this title, perhaps after a label, or has it in quotes."""
    rest = line[: found.start].rpartition(":")[2] + line[found.end :]
    return not re.search("[A-Za-z]", rest) or line[found.end : found.end + 1] == '"'


def _scan(films: _core.Films, line: str) -> Iterator[_Found]:
    """From the left, the longest name or title at each place."""
    tokens = list(_TOKEN.finditer(line))
    done = 0
    for index, first in enumerate(tokens):
        if first.start() < done:
            continue
        for last in reversed(tokens[index : index + _MOST_TOKENS]):
            text = line[first.start() : last.end()]
            # Scraped casts hold debris such as "and" and "(", which is in every sentence too.
            if last is first and not re.search(r"[0-9A-Z\x80-\xff]", text):
                continue
            is_person = films.person(text) is not None
            years = [year_text(year) for _, year in films.films_titled(text)]
            if not is_person and not years:
                continue
            match = _YEAR_AFTER_TITLE.match(line, last.end()) if years else None
            year = next(filter(None, match.groups())) if match else ""
            # What follows a name may be a title that is a number.
            is_dated = bool(year) and (not is_person or year in years)
            done = match.end() if match and is_dated else last.end()
            yield _Found(text, first.start(), done, is_person, bool(years), year, is_dated)
            break


def _casts(films: _core.Films, title: str) -> set[str]:
    """Everyone in any film of this title."""
    ids = (films.film(title, year) for _, year in films.films_titled(title))
    return {name for film in ids if film is not None for name in films.cast(film)}


def _with_distant_year(line: str, next_line: str, kept: list[Person | Film]) -> list[Person | Film]:
    """Gives a line's only film the year that stands elsewhere in it, or alone in the next."""
    titled = [one for one in kept if isinstance(one, Film)]
    if len(titled) != 1 or titled[0].year:
        return kept
    for one in kept:
        line = line.replace(one[0], " ")
    if match := _YEAR_ANYWHERE.search(line):
        year = match[0]
    elif match := _YEAR_ON_ITS_OWN_LINE.fullmatch(next_line[:100]):
        year = match[1] or match[2]
    else:
        return kept
    return [Film(one.title, year) if isinstance(one, Film) else one for one in kept]
