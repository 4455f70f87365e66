"""Writing a suite's goldens from a reference."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from sixdeg import _core
from sixdeg._arguments import PathLike
from sixdeg._errors import ArgumentError, DataError
from sixdeg._files import write_file
from sixdeg._course import imdb_test, six_degrees
from sixdeg._course.console import Console
from sixdeg._course.dialects import DIALECTS, Dialect
from sixdeg._wording import printable
from sixdeg.grading import _suite
from sixdeg.grading._command import Words
from sixdeg.grading._difference import Difference, first_difference
from sixdeg.grading._judge import misbehaviour, wrong_status
from sixdeg.grading._marking import Marking
from sixdeg.grading._result import last_lines
from sixdeg.grading._runner import Bench
from sixdeg.grading._suite import MAX_TRANSCRIPT_BYTES, PROGRAMS, Case

State = Literal["new", "same", "changed"]


@dataclass(frozen=True)
class Recording:
    """What recording did, or would do, to one golden.

    Attributes:
        difference: For a changed golden, where the new output first differs from it.
        warning: What C++ solutions would read differently in the input, if anything.
    """

    name: str
    state: State
    written: bool
    difference: Difference | None
    warning: str


def record(
    suite: PathLike,
    command: Words | None = None,
    *,
    data: PathLike | None = None,
    cases: Sequence[str] = (),
    program: str | None = None,
    dialect: str | None = None,
    overwrite: bool = False,
    dry_run: bool = False,
    env: Mapping[str, str] | None = None,
) -> list[Recording]:
    """Writes each missing golden, and finds those that would change.

    Args:
        suite: As for `run`.
        command: The reference, as for `run`. By default, our own course program.
        data: As for `run`.
        cases: As for `run`.
        program: Which of our programs, where the suite does not say.
        dialect: Which dialect, where the suite does not say.
        overwrite: Whether to replace goldens that differ.
        dry_run: Whether to write nothing at all.
        env: As for `run`.

    Raises:
        DataError: If the reference fails on any case. Nothing is written then.
    """
    loaded = _suite.load(suite, data, cases, recording=_suite.Program(program, dialect))
    outputs = _run_reference(loaded, command, env) if command else list(map(_run_ours, loaded))
    recordings = []
    for case, output in zip(loaded, outputs, strict=True):
        difference = None if case.golden is None else first_difference(case.golden, output)
        written = not dry_run and (case.golden is None or (overwrite and difference is not None))
        if written:
            write_file(case.golden_path, output)
        state: State = "new" if case.golden is None else "changed" if difference else "same"
        recordings.append(
            Recording(printable(case.name), state, written, difference, _warning(case))
        )
    return recordings


def _warning(case: Case) -> str:
    if case.input.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):
        what = "starts with a BOM, which C++ solutions read as part of the first name"
        what += ", and has CRs" * (b"\r" in case.input)
    elif b"\r" in case.input:
        what = "has a CR, which C++ solutions read as part of a name"
    else:
        return ""
    return f"{case.input_path} {what}. Save it as plain UTF-8 with LF line ends."


def transcript(films: _core.Films, program: str, dialect: Dialect, stdin: bytes) -> bytes:
    """What one of our course programs prints, given raw films."""
    output = io.BytesIO()
    console = Console(films, io.BytesIO(stdin), output)
    if program == "imdb-test":
        imdb_test.play(console)
    else:
        six_degrees.play(console, dialect)
    return output.getvalue()


def _run_ours(case: Case) -> bytes:
    program = case.program or PROGRAMS[0]
    if program not in PROGRAMS or case.exit_status:
        raise ArgumentError(f"{case.input_path}: our programs cannot record this. Give a command.")
    if case.database is None:
        raise ArgumentError(f"{case.input_path.parent}: the suite has no database. Give --data.")
    return transcript(
        _core.Films(case.database, raw=True), program, DIALECTS[case.dialect], case.input
    )


def _run_reference(cases: list[Case], words: Words, env: Mapping[str, str] | None) -> list[bytes]:
    with Marking(cases, words, env=env) as marking:
        command = marking.command(Path())
        command.check(cases)

        def output(bench: Bench, case: Case) -> bytes:
            outcome = command.run(bench, case, MAX_TRANSCRIPT_BYTES // 2)
            if failure := misbehaviour(case, outcome) or wrong_status(case, outcome):
                raise DataError(
                    f"{case.input_path}: the reference failed, so nothing was recorded. "
                    f"{failure.explanation}\n{last_lines(outcome.errors)}".rstrip()
                )
            return outcome.output

        return list(marking.runner.map(output, cases))
