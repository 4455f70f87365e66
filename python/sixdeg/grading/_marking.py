"""What marking one submission, marking a class and recording have in common."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self

from sixdeg import _arguments
from sixdeg._arguments import PathLike
from sixdeg._errors import ArgumentError
from sixdeg._wording import printable
from sixdeg.grading._difference import first_difference
from sixdeg.grading._judging import lost_data
from sixdeg.grading._judging.judge import Judge
from sixdeg.grading._result import CaseResult, Window, first_lines, last_lines
from sixdeg.grading._running.command import Command, Words, checked_words, command_for, reproduction
from sixdeg.grading._running.data_paths import folders_named_in
from sixdeg.grading._running.runner import Runner, Worker
from sixdeg.grading._running.sandbox import Sandbox
from sixdeg.grading._suites import settings
from sixdeg.grading._suites.case import Case, Suite
from sixdeg.grading._verdict import Verdict


class _Default(str):
    """A default that can be told from the same word when a caller passes it."""


#: The default of `accept`. It is "exact" for a suite that does not say.
AS_THE_SUITE_SAYS = _Default("exact")


class Marking:
    """Cases, their command, and the processes that run it. A context manager.

    Attributes:
        suites: The cases' suites, with the caller's options in place of their own settings.
        cases: The cases, each with its suite from `suites`.
    """

    def __init__(
        self,
        cases: list[Case],
        command: Words | None,
        *,
        accept: str = AS_THE_SUITE_SAYS,
        jobs: int | None = None,
        env: Mapping[str, str] | None = None,
        sandbox: bool = False,
        allow: Sequence[PathLike] = (),
        credit: Mapping[str, float] | None = None,
        data_at: Sequence[PathLike] = (),
        secrets: Sequence[Path] = (),
        submissions: Path | None = None,
    ) -> None:
        for name, value in (env or {}).items():
            if not name or "=" in _arguments.text(name, "A name") or "\0" in f"{name}{value}":
                raise ArgumentError("env has an empty name, a name with =, or a NUL.")
        words = () if command is None else checked_words(command)
        data_paths = _checked_data_paths(data_at, sandbox)
        suites = {case.suite.folder: case.suite for case in cases}
        for folder, suite in suites.items():
            suites[folder] = _with_options(suite, words, accept, credit or {}, data_paths)
        self.suites = list(suites.values())
        self.cases = [replace(case, suite=suites[case.suite.folder]) for case in cases]
        self._judge = Judge()
        shown = [_arguments.path(path, "allow") for path in allow]
        environment = {name: str(value) for name, value in (env or {}).items()}
        self.runner = Runner(_arguments.limit(jobs, "jobs", 1), environment)
        self.sandbox = None
        if sandbox:
            try:
                hidden = [*secrets, *suites, self.runner.home]
                self.sandbox = Sandbox(hidden, shown, self.runner.search_path, submissions)
            except BaseException:
                self.runner.close()
                raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.runner.close()

    def command(self, base: Path, *, is_a_copy: bool = False) -> Command:
        """The command, with relative paths starting from `base`."""
        return Command(base, self.runner, self.sandbox, is_a_copy=is_a_copy)

    def mark(self, worker: Worker, command: Command, case: Case) -> CaseResult:
        """Runs one case and judges it."""
        outcome = command.run(worker, case)
        finding = self._judge.finding(case, outcome)
        result = CaseResult(
            printable(case.name),
            finding.verdict,
            finding.explanation,
            case.weight,
            case.hidden,
            outcome.seconds,
        )
        if result.passed:
            return result
        faults = (finding.verdict, *finding.also)
        result = replace(
            result,
            reproduce=printable(reproduction(case, sandboxed=self.sandbox is not None)),
            _golden_path=case.golden_path,
            _credit=min(case.suite.credit.get(verdict, 0) for verdict in faults),
            _cause=finding.cause,
            _checks=printable(case.checks),
            _arguments=first_lines(b"".join(argument + b"\n" for argument in case.arguments)),
            _input=first_lines(case.input),
        )
        if finding.verdict == Verdict.NOT_RUN:
            return result
        outputs = finding.expected or case.golden or b"", outcome.output
        difference = first_difference(*outputs)
        return replace(
            result,
            difference=difference,
            stderr=last_lines(outcome.errors),
            _windows=tuple(Window.of(text, difference) for text in outputs) if difference else (),
        )

    def with_advice_on_data(self, command: Command, results: list[CaseResult]) -> list[CaseResult]:
        """The results of `cases`, saying where a program looks if it seems to lack its data."""
        results = results[:]
        for suite in self.suites:
            places = [place for place, case in enumerate(self.cases) if case.suite is suite]
            verdicts = {results[place].verdict for place in places}
            # A program that does not check for its data crashes at its first look-up.
            if verdicts != {Verdict.CRASH} and Verdict.DATA_NOT_FOUND not in verdicts:
                continue
            named = folders_named_in(command.program(suite))
            advice = lost_data.advice(named, suite.data_paths, self.sandbox is not None)
            if not advice or suite.database is None:
                continue
            for place in places:
                result = results[place]
                if result.verdict == Verdict.CRASH and len(verdicts) == 1:
                    explanation = f"{result._cause} {lost_data.CRASHES_ALWAYS} {advice}"
                    results[place] = replace(result, explanation=explanation)
                elif result.verdict == Verdict.DATA_NOT_FOUND:
                    results[place] = replace(result, explanation=f"{result.explanation} {advice}")
        return results


def _checked_data_paths(data_at: Sequence[PathLike], sandbox: bool) -> tuple[str, ...]:
    given = [data_at] if isinstance(data_at, str | os.PathLike) else data_at
    paths = tuple(str(_arguments.path(path, "data_at")) for path in given)
    if problem := settings.data_paths_problem(paths):
        raise ArgumentError(f"data_at must be {problem}.")
    for path in paths:
        if os.path.isabs(path) and not sandbox:
            raise ArgumentError(f"{path}: only the sandbox can put the data there. Add --sandbox.")
    return paths


def _with_options(
    suite: Suite,
    words: tuple[str, ...],
    accept: str,
    credit: Mapping[str, float],
    data_paths: tuple[str, ...],
) -> Suite:
    if accept is not AS_THE_SUITE_SAYS:
        chosen = _arguments.choice(accept, "accept", settings.ACCEPTS)
        suite = replace(suite, any_shortest=chosen == "any-shortest")
    if problem := settings.credit_problem(credit):
        raise ArgumentError(f"credit must be {problem}.")
    return replace(
        suite,
        command=command_for(suite, words),
        credit={**suite.credit, **{Verdict(name): share for name, share in credit.items()}},
        data_paths=(*suite.data_paths, *data_paths),
    )
