"""From what a run did to its verdict."""

import functools
import signal
from pathlib import Path

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg._course import imdb_test
from sixdeg._course.dialects import DIALECTS
from sixdeg._wording import printable
from sixdeg.grading import _listings
from sixdeg.grading._referee import Referee
from sixdeg.grading._runner import Outcome
from sixdeg.grading._suite import Case, recognise
from sixdeg.grading._verdict import Finding, Verdict

_PROMPTS = [imdb_test.PROMPT, "[Press enter to continue]"]
_PROMPTS += [p for d in DIALECTS.values() for p in (d.source_prompt, d.target_prompt)]
_NOT_FOUND = 127
_SIGNALS = {
    "SIGSEGV": "it used memory that is not its own. Check offsets and padding",
    "SIGBUS": "it read past the end of a mapped file. Check offsets and counts",
    "SIGABRT": "it aborted, as on an uncaught exception or a failed assertion",
    "SIGFPE": "it divided by zero",
    "SIGILL": "it ran an illegal instruction, as when a function returns no value",
    "SIGXFSZ": "it wrote a file of over 256 MiB",
}


def misbehaviour(case: Case, outcome: Outcome) -> Finding | None:
    """A limit passed or a crash, after which the output means little."""
    limits = case.limits
    if outcome.limit in ("output", "time") and _prompts_for_ever(case, outcome.output):
        return Finding(
            Verdict.PROMPT_LOOP,
            "The program kept prompting after its input ended. Quit when a read fails.",
        )
    if outcome.limit == "start":
        reason = printable(outcome.errors.decode(errors="replace"))
        hint = " A script needs a #! line that names an interpreter, with no CR." * (
            "format" in reason
        )
        which = f" for {printable(case.program)}" if case.program else ""
        return Finding(Verdict.NOT_RUN, f"The program{which} could not start: {reason}.{hint}")
    if outcome.limit == "time" and case.input and not outcome.read_input:
        return Finding(
            Verdict.INPUT_UNREAD,
            f"The program never read its input, and was stopped after {limits.seconds:g} s.",
        )
    if outcome.limit:
        verdict, what = {
            "time": (Verdict.TIMEOUT, f"was still running after {limits.seconds:g} s"),
            "memory": (Verdict.OUT_OF_MEMORY, f"used over {limits.memory_mb:g} MiB of memory"),
            "output": (Verdict.FLOOD, "printed far more than was expected"),
            "processes": (Verdict.TOO_MANY_PROCESSES, "started hundreds of processes"),
            "supervisor": (Verdict.CRASH, "brought down the process that was running it"),
        }[outcome.limit]
        return Finding(verdict, f"The program {what}, and was stopped.")
    if outcome.status != case.exit_status and (name := _signal_name(outcome.status)):
        cause = f": {_SIGNALS[name]}" if name in _SIGNALS else ""
        return Finding(Verdict.CRASH, f"The program was killed by {name}{cause}.")
    return None


def _prompts_for_ever(case: Case, output: bytes) -> bool:
    prompts = sum(output.count(prompt.rstrip().encode()) for prompt in _PROMPTS)
    return prompts > case.input.count(b"\n") + 5


def _signal_name(status: int) -> str | None:
    """A shell, and the sandbox, report a signal as 128 plus its number."""
    if status < 0 or 128 < status < 160:
        number = -status if status < 0 else status - 128
        return next((known.name for known in signal.Signals if known == number), f"signal {number}")
    return None


def wrong_status(case: Case, outcome: Outcome) -> Finding | None:
    """An exit status other than the expected one."""
    if outcome.status == case.exit_status:
        return None
    explanation = f"The exit status was {outcome.status}, not {case.exit_status}."
    if outcome.status == _NOT_FOUND:
        explanation += " A shell gives that for a missing command. Cases run in an empty folder."
    return Finding(Verdict.WRONG_STATUS, explanation)


class Judge:
    """Gives verdicts. With `any_shortest`, a valid chain that ties with the golden's passes."""

    def __init__(self, *, any_shortest: bool) -> None:
        self._any_shortest = any_shortest
        self._films = functools.cache(self._open)
        self._referee = functools.cache(self._appoint)

    def _open(self, database: Path | None) -> _core.Films | None:
        try:
            return _core.Films(database, raw=True) if database else None
        except DataError:
            # A case may be about data that does not open. Ties, though, need the films.
            if self._any_shortest:
                raise
            return None

    def _appoint(self, case: Case) -> Referee | None:
        if case.program != "six-degrees":
            return None
        films = self._films(case.database)
        if films is None:
            if self._any_shortest:
                raise DataError(
                    f"{case.input_path.parent}: ties are checked in a database. Give --data."
                )
            return None
        stdin, golden = (text.decode("latin-1") for text in (case.input, case.golden or b""))
        referee = Referee(films, DIALECTS[case.dialect], stdin, golden)
        return referee if referee.understands else None

    def finding(self, case: Case, outcome: Outcome) -> Finding:
        """The verdict on one run."""
        if misbehaved := misbehaviour(case, outcome):
            return misbehaved
        status = wrong_status(case, outcome)
        if outcome.output == case.golden:
            return status or Finding(Verdict.PASSED, "")
        referee = self._referee(case)
        output = outcome.output.decode("latin-1")
        if self._any_shortest and referee and referee.differs_only_in_ties(output):
            return status or Finding(Verdict.PASSED, "Another chain as short was accepted.")
        if case.input and not outcome.read_input:
            verdict, explanation = (
                Verdict.INPUT_UNREAD,
                "The program ended without reading its input.",
            )
        else:
            verdict, explanation = self._explain(case, referee, output)
        return Finding(verdict, f"{explanation} {status.explanation}" if status else explanation)

    def _explain(self, case: Case, referee: Referee | None, output: str) -> Finding:
        golden = (case.golden or b"").decode("latin-1")
        if output and _without_whitespace(golden) == _without_whitespace(output):
            return Finding(
                Verdict.WHITESPACE, f"Only whitespace differs{_whitespace_hint(golden, output)}."
            )
        ran, meant = recognise(output.encode("latin-1")), recognise(case.golden or b"")
        if ran.name and meant.name and ran != meant:
            both = [
                " in the ".join(filter(None, p)) + " dialect" * bool(p[1]) for p in (ran, meant)
            ]
            return Finding(
                Verdict.WRONG_OUTPUT, "This is {}, but the case is for {}.".format(*both)
            )
        if referee:
            fault = referee.fault(output, any_shortest=self._any_shortest)
        elif case.program == "imdb-test" and (films := self._films(case.database)):
            fault = _listings.fault(films, golden, output)
        else:
            fault = Finding(Verdict.WRONG_OUTPUT, "The output differs from the golden.")
        if not output:
            return Finding(Verdict.WRONG_OUTPUT, "The program printed nothing on standard output.")
        return fault or Finding(Verdict.WORDING, "The answers are right, but the wording differs.")


def _without_whitespace(text: str) -> bytes:
    return text.encode("latin-1").translate(None, b" \t\r\n")


def _whitespace_hint(golden: str, output: str) -> str:
    if output.replace("\r\n", "\n") == golden:
        return ": lines end in CR LF, not LF"
    if output + "\n" == golden:
        return ": the last newline is missing"
    if output.count("\t") < golden.count("\t"):
        return ": each link starts with a tab, not with spaces"
    if output.count("\n") != golden.count("\n"):
        return ": a line break is missing or extra"
    return ""
