"""Checking what a `six-degrees` submission printed against the database.

Text here is raw, a character for each byte, so that names compare exactly as the course's do.
"""

import itertools
from collections.abc import Iterator

from sixdeg import _core
from sixdeg._course.dialects import Dialect
from sixdeg._wording import counted, link_sentence, printable, year_text
from sixdeg.grading._answers import Answer, PrintedLink, read_answers
from sixdeg.grading._verdict import Finding, Verdict

#: One unknown name, or a pair of known ones.
Question = tuple[str, ...]


def shown(raw: str) -> str:
    """Raw text for a sentence."""
    try:
        text = raw.encode("latin-1").decode()
    except UnicodeDecodeError:
        text = raw
    return printable(text[:100])


def missed(films: _core.Films, name: str) -> Finding:
    """The finding for a name that should have been found."""
    ends = {films.names(0, 1)[0]: "first", films.names(len(films) - 1, len(films))[0]: "last"}
    hint = f" It is the {ends[name]} record of the actor file." if name in ends else ""
    if not name.isascii():
        hint += " Names sort as unsigned bytes."
    return Finding(
        Verdict.NAME_MISSED, f"{shown(name)} is in the database, but was not found.{hint}"
    )


def invented(name: str) -> Finding:
    """The finding for a name that should not have been found."""
    return Finding(
        Verdict.NAME_INVENTED,
        f'"{shown(name)}" is not in the database, but was accepted. Compare whole names exactly.',
    )


class Referee:
    """Knows the films, and what one case asked."""

    def __init__(self, films: _core.Films, dialect: Dialect, stdin: str, golden: str) -> None:
        self._films, self._dialect, self._golden = films, dialect, golden
        questions, answers = list(self._questions(stdin)), read_answers(golden)
        # A golden from some other program cannot be lined up with the input.
        self._asked = list(zip(questions, answers, strict=False))
        self.understands = len(questions) == len(answers)

    def _questions(self, stdin: str) -> Iterator[Question]:
        lines = stdin.removeprefix("\xef\xbb\xbf").replace("\r\n", "\n").split("\n")
        source = None
        for name in itertools.takewhile(bool, lines):
            if self._films.person(name) is None:
                yield (name,)
            elif source is None:
                source = name
            else:
                yield source, name
                source = None

    def fault(self, output: str, *, any_shortest: bool) -> Finding | None:
        """What is wrong with the first answer that differs; `None` if all say the same."""
        printed = read_answers(output)
        for (question, right), given in itertools.zip_longest(
            self._asked, printed[: len(self._asked)]
        ):
            about = " and ".join(map(shown, question))
            if given is None:
                return Finding(Verdict.WRONG_OUTPUT, f"The output has no answer for {about}.")
            if not given.says_the_same_as(right):
                finding = self._compare(question, right, given, output)
                if not (any_shortest and finding.verdict == Verdict.OTHER_TIE):
                    return finding
        if len(printed) > len(self._asked):
            return Finding(Verdict.WRONG_OUTPUT, "The output has more answers than were asked for.")
        return None

    def _compare(self, question: Question, right: Answer, given: Answer, output: str) -> Finding:
        if right.kind == "unknown":
            return invented(question[0])
        source, target = question
        about = f"{shown(source)} to {shown(target)}"
        if given.kind == "unknown":
            message = output.split("\n")[given.line]
            return missed(self._films, target if f'"{target}"' in message else source)
        if "same" in (right.kind, given.kind):
            wanted = "is" if right.kind == "same" else "is not"
            return Finding(Verdict.WRONG_OUTPUT, f"{about} {wanted} the same name twice.")
        limit, shortest, length = self._dialect.max_degrees, len(right.links), len(given.links)
        if given.kind == "none":
            hint = f" Chains of up to {limit} films count." * (shortest == limit)
            hint += self._remake_hint(right)
            films = counted(shortest, "film")
            return Finding(
                Verdict.CHAIN_MISSED, f"A chain of {films} from {about} was missed.{hint}"
            )
        if untrue := self._untrue(source, target, given.links):
            return untrue
        valid = f"The chain from {about} is valid"
        if length == shortest:
            return Finding(
                Verdict.OTHER_TIE,
                f"{valid} and as short, but it is another tie. Take credits and casts in stored "
                f"order, and keep each actor's first discovery."
                + " Search from the name with fewer credits."
                * self._dialect.starts_from_fewer_credits,
            )
        if length > shortest > 0:
            return Finding(
                Verdict.TOO_LONG,
                f"{valid} but too long: {length} films where {shortest} will do. "
                f"Search breadth-first.{self._remake_hint(right)}",
            )
        if length > limit:
            return Finding(
                Verdict.PAST_LIMIT, f"{valid}, but has {length} films. Give up past {limit}."
            )
        return Finding(
            Verdict.WRONG_OUTPUT, f"{valid} and beats the golden. Record the suite again."
        )

    def _remake_hint(self, right: Answer) -> str:
        shared = any(len(self._films.films_titled(link.title)) > 1 for link in right.links)
        return " The right chain has a title that several films share: compare years too." * shared

    def _untrue(self, source: str, target: str, links: list[PrintedLink]) -> Finding | None:
        if false := next(filter(None, map(self._false_link, links)), None):
            return false
        starts, ends = [link.actor for link in links], [link.costar for link in links]
        if [source, *ends] == [*starts, target]:
            return None
        problem = "does not join them link by link"
        if [target, *ends] == [*starts, source]:
            problem = "is printed backwards"
        return Finding(
            Verdict.BROKEN_CHAIN, f"The chain from {shown(source)} to {shown(target)} {problem}."
        )

    def _cast(self, title: str, year: int | None) -> list[str]:
        film = self._films.film(title, year)
        return [] if film is None else self._films.cast(film)

    def _false_link(self, link: PrintedLink) -> Finding | None:
        actor, title, year, costar = link
        cast = self._cast(title, year)
        absent = [name for name in (actor, costar) if name not in cast]
        if not absent:
            return None
        film = f'"{shown(title)}" ({year_text(year)})'
        for _, other in self._films.films_titled(title):
            if {actor, costar} <= set(self._cast(title, other)):
                return Finding(
                    Verdict.WRONG_YEAR,
                    f"The year is wrong in {film}: {shown(actor)} and {shown(costar)} were in the "
                    f"one of {year_text(other)}.",
                )
        if not cast:
            return Finding(
                Verdict.FALSE_LINK, f"There is no film {film}. Check the record's padding."
            )
        remakes = len(self._films.films_titled(title)) > 1
        hint = " Several films have that title: compare years too." * remakes
        return Finding(Verdict.FALSE_LINK, f"{shown(absent[0])} was not in {film}.{hint}")

    def differs_only_in_ties(self, output: str) -> bool:
        """Whether the output is the golden, byte for byte, but for other chains as short."""
        wanted, got = self._golden.split("\n"), output.split("\n")
        if len(wanted) != len(got):
            return False
        for question, answer in self._asked:
            span = slice(answer.line, answer.line + len(answer.links))
            if answer.links and self._leads(question[0], got[span], question[-1]):
                got[span] = wanted[span]
        return got == wanted

    def _leads(self, actor: str, lines: list[str], target: str) -> bool:
        """Whether the lines truly lead from `actor` to `target`, in the course's exact form."""
        for line in lines:
            person = self._films.person(actor)
            for title, year in [] if person is None else self._films.credits(person):
                opening = "\t" + link_sentence(actor, title, year, "").removesuffix(".")
                costar = line[len(opening) : -1]
                if line == f"{opening}{costar}." and costar in self._cast(title, year):
                    actor = costar
                    break
            else:
                return False
        return actor == target
