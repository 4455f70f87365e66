"""What marking one submission, marking a class and recording have in common."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

from sixdeg import _arguments
from sixdeg._errors import ArgumentError
from sixdeg._wording import printable
from sixdeg.grading._command import Command, Words, checked_words, reproduction
from sixdeg.grading._difference import first_difference
from sixdeg.grading._judge import Judge
from sixdeg.grading._result import CaseResult, Window, last_lines
from sixdeg.grading._runner import Bench, Runner
from sixdeg.grading._sandbox import Sandbox
from sixdeg.grading._suite import Case
from sixdeg.grading._verdict import Verdict

ACCEPTS = ("exact", "any-shortest")


class Marking:
    """A suite's cases, a command, and the processes that run it. A context manager."""

    def __init__(
        self,
        cases: list[Case],
        command: Words,
        *,
        accept: str = "exact",
        jobs: int | None = None,
        env: Mapping[str, str] | None = None,
        sandbox: bool = False,
        allow: Sequence[_arguments.PathLike] = (),
        secrets: Sequence[Path] = (),
        submissions: Path | None = None,
    ) -> None:
        if accept not in ACCEPTS:
            raise ArgumentError('accept must be "exact" or "any-shortest".')
        for name, value in (env or {}).items():
            if not name or "=" in _arguments.text(name, "A name") or "\0" in f"{name}{value}":
                raise ArgumentError("env has an empty name, a name with =, or a NUL.")
        self.cases = cases
        self.words = checked_words(command, cases)
        self._judge = Judge(any_shortest=accept == "any-shortest")
        goldens = {case.input_path.parent for case in cases}
        shown = [_arguments.path(path, "allow") for path in allow]
        self.sandbox = Sandbox([*secrets, *goldens], shown, submissions) if sandbox else None
        environment = {name: str(value) for name, value in (env or {}).items()}
        self.runner = Runner(_arguments.limit(jobs, "jobs", 1), environment)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.runner.close()

    def command(self, base: Path) -> Command:
        """The command, with relative paths starting from `base`."""
        return Command(self.words, base, self.runner, self.sandbox)

    def mark(self, bench: Bench, command: Command, case: Case) -> CaseResult:
        """Runs one case and judges it."""
        outcome = command.run(bench, case)
        verdict, explanation = self._judge.finding(case, outcome)
        basics = (
            printable(case.name),
            verdict,
            explanation,
            case.weight,
            case.hidden,
            outcome.seconds,
        )
        if verdict == Verdict.PASSED:
            return CaseResult(*basics)
        outputs = case.golden or b"", outcome.output
        difference = None if verdict == Verdict.NOT_RUN else first_difference(*outputs)
        return CaseResult(
            *basics,
            difference,
            "" if verdict == Verdict.NOT_RUN else last_lines(outcome.errors),
            printable(reproduction(self.words, case)),
            case.golden_path,
            tuple(Window.of(output, difference) for output in outputs) if difference else (),
        )
