"""From what a run did to its verdict."""

import functools
from pathlib import Path

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg._io.remedies import option
from sixdeg.grading._judging.endings import misbehaviour, missing_data, wrong_status
from sixdeg.grading._judging.listings import Listings
from sixdeg.grading._judging.referee import Referee, Review
from sixdeg.grading._results.difference import shared_prefix
from sixdeg.grading._running.runner import Outcome
from sixdeg.grading._suites.case import LISTING, SEARCH, Case
from sixdeg.grading._suites.load import Program, recognise
from sixdeg.grading._suites.verdict import Finding, Verdict

_PASSED = Finding(Verdict.PASSED, "")
_SILENT = Finding(Verdict.WRONG_OUTPUT, "The program printed nothing on standard output.", "silent")


class Judge:
    """Gives verdicts, and keeps what it has learnt of each case for the next submission."""

    def __init__(self) -> None:
        self._films = functools.cache(_open)
        self._checkers: dict[Path, Referee | Listings | None] = {}

    def finding(self, case: Case, outcome: Outcome) -> Finding:
        """The verdict on one run."""
        if misbehaved := misbehaviour(case, outcome):
            return misbehaved
        status = wrong_status(case, outcome)
        if outcome.output == case.golden:
            return status or _PASSED
        if lost := missing_data(case, outcome):
            return lost
        finding = self._on_output(case, outcome)
        if not status:
            return finding
        if finding.verdict == Verdict.PASSED:
            return status._replace(expected=finding.expected)
        return finding._replace(
            explanation=f"{finding.explanation} {status.explanation}",
            also=(*finding.also, status.verdict),
        )

    def _on_output(self, case: Case, outcome: Outcome) -> Finding:
        """The verdict on output that is not the golden."""
        output = outcome.output.decode("latin-1")
        review = self._review(case, output, outcome.errors.decode("latin-1"))
        form = _form(review.expected, output)
        if form.verdict != Verdict.PASSED and case.input and not outcome.read_input:
            return Finding(Verdict.INPUT_UNREAD, "The program ended without reading its input.")
        if form.verdict == Verdict.WORDING:
            if mix_up := _mix_up(case, outcome.output):
                return mix_up
            if review.fault:
                return review.fault if output else _SILENT
        if review.tie and not case.suite.any_shortest:
            return review.tie._replace(
                also=() if form.verdict == Verdict.PASSED else (form.verdict,)
            )
        if not output and form.verdict == Verdict.WORDING:
            explanation = "The answer is right, but it is on standard error."
            return Finding(Verdict.WORDING, explanation, explanation)
        return form._replace(expected=review.expected.encode("latin-1"))

    def _review(self, case: Case, output: str, errors: str) -> Review:
        if case.golden_path not in self._checkers:
            self._checkers[case.golden_path] = self._checker(case)
        checker = self._checkers[case.golden_path]
        if isinstance(checker, Referee):
            return checker.review(output, errors)
        golden = (case.golden or b"").decode("latin-1")
        if checker:
            return Review(checker.fault(output), golden)
        # All that is known of the cause is the text at which the two part.
        place = shared_prefix(golden, output)
        cause = repr([text[place : place + 20] for text in (golden, output)])
        return Review(
            Finding(Verdict.WRONG_OUTPUT, "The output differs from the golden.", cause), golden
        )

    def _checker(self, case: Case) -> Referee | Listings | None:
        suite = case.suite
        # A case may be about data that does not open. Ties, though, need the films.
        needs_films = suite.any_shortest and suite.reference == SEARCH
        if suite.database is None and needs_films:
            raise DataError(
                f"{suite.folder}: ties are checked in a database. Give {option('data')}."
            )
        if suite.database is None or suite.reference is None:
            return None
        try:
            films = self._films(suite.database)
        except DataError:
            if needs_films:
                raise
            return None
        checker = Listings(films, case) if suite.reference == LISTING else Referee(films, case)
        return checker if checker.understands else None


def _open(database: Path) -> _core.Films:
    return _core.Films(database, raw=True)


def _form(expected: str, output: str) -> Finding:
    """The verdict on the text of an output, if its answers are right."""
    if output == expected:
        return Finding(Verdict.PASSED, "Another valid answer was accepted.")
    if output and _without_whitespace(expected) == _without_whitespace(output):
        hint = _whitespace_hint(expected, output)
        return Finding(Verdict.WHITESPACE, f"Only whitespace differs{hint}.", hint)
    return Finding(Verdict.WORDING, "The answers are right, but the wording differs.")


def _mix_up(case: Case, output: bytes) -> Finding | None:
    """The finding for another program's output, or for another dialect's if that earns nothing."""
    ran = recognise(output)
    meant = recognise(case.golden or b"")
    if not ran.name or not meant.name or ran == meant:
        return None
    if ran.name == meant.name and case.suite.credit.get(Verdict.WORDING):
        return None
    explanation = f"This is {_described(ran)}, but the case is for {_described(meant)}."
    return Finding(Verdict.WRONG_OUTPUT, explanation, explanation)


def _described(program: Program) -> str:
    if program.dialect:
        return f"{program.name} in the {program.dialect} dialect"
    return str(program.name)


def _without_whitespace(text: str) -> bytes:
    return text.encode("latin-1").translate(None, b" \t\r\n")


def _whitespace_hint(golden: str, output: str) -> str:
    if output.replace("\r\n", "\n") == golden:
        return ": lines end in CR LF, not LF"
    if output + "\n" == golden:
        return ": the last newline is missing"
    if output.count("\t") < golden.count("\t"):
        return ": each link starts with a tab"
    if output.count("\n") < golden.count("\n"):
        return ": a line break is missing"
    if output.count("\n") > golden.count("\n"):
        return ": there is a line break too many"
    return ""
