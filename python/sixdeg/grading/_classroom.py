"""Building and marking a folder of submissions."""

import difflib
import os
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from sixdeg import _arguments
from sixdeg._arguments import PathLike
from sixdeg._errors import ArgumentError, DataError, SixdegError
from sixdeg._files import reported
from sixdeg._progress import Progress
from sixdeg._wording import listed, printable, quoted
from sixdeg.grading import _suite
from sixdeg.grading._command import Words
from sixdeg.grading._copies import copy_tree, remove_tree
from sixdeg.grading._gradebook import Gradebook, Mark
from sixdeg.grading._marking import Marking
from sixdeg.grading._report import Report
from sixdeg.grading._result import CaseResult, last_lines
from sixdeg.grading._roster import MAX_DAYS_LATE, Entry, read_roster, read_time, student_key
from sixdeg.grading._runner import Bench
from sixdeg.grading._sandbox import Sandbox
from sixdeg.grading._verdict import Verdict

BUILD_LIMITS = _suite.Limits(seconds=300, memory_mb=4096, output_kb=16_384)
MAX_SUBMISSION_BYTES = 256 << 20


class _Marked(NamedTuple):
    report: Report
    problem: str = ""
    build_log: str = ""


def mark_class(
    suite: PathLike,
    submissions: PathLike,
    command: Words,
    *,
    build: str | None = None,
    starter: PathLike | None = None,
    roster: PathLike | None = None,
    due: datetime | str | None = None,
    encoding: str | None = None,
    data: PathLike | None = None,
    accept: str = "exact",
    jobs: int | None = None,
    env: Mapping[str, str] | None = None,
    sandbox: bool = False,
    allow: Sequence[PathLike] = (),
    progress: Progress | None = None,
) -> Gradebook:
    """Marks every folder in `submissions`, each in a copy. One that fails stops no other.

    Args:
        suite: As for `run`.
        submissions: A folder with one folder for each student.
        command: As for `run`, with relative paths starting from the student's folder.
        build: A shell command to run in each copy first, such as "make".
        starter: A folder of staff's files, such as the Makefile, to lay over each copy.
        roster: A table with a `student` column, and any of `style`, `submitted` and `due`.
        due: The deadline, as a datetime or as "2011-08-14 23:59:59".
        encoding: The roster's, if it cannot be told.
        data: As for `run`.
        accept: As for `run`.
        jobs: How many submissions are marked at once.
        env: As for `run`.
        sandbox: As for `run`. The build is confined too.
        allow: As for `run`.
        progress: Called with a task's name, how much is done, and the total.
    """
    cases = _suite.load(suite, data)
    if not any(case.weight for case in cases):
        raise DataError(f"{suite}: every case has weight 0, so there is nothing to mark.")
    if due is not None and roster is None:
        raise ArgumentError('A deadline needs a roster with a "submitted" column. Give --roster.')
    deadline = (
        due if due is None or isinstance(due, datetime) else read_time(_arguments.text(due, "due"))
    )
    entries: dict[str, Entry] = {}
    remarks: list[str] = []
    if roster is not None:
        entries, remarks = read_roster(_arguments.path(roster, "roster"), deadline, encoding)
    everyone = _arguments.path(submissions, "submissions")
    overlay = None if starter is None else _arguments.path(starter, "starter")
    if overlay and not overlay.is_dir():
        raise DataError(f"{overlay}: the starter files must be a folder.")
    handed_in = _submissions(everyone)
    marks = []
    with Marking(
        cases,
        command,
        accept=accept,
        jobs=jobs,
        env=env,
        sandbox=sandbox,
        allow=allow,
        secrets=[_arguments.path(suite)],
        submissions=everyone,
    ) as marking:
        if (program := marking.words[0]) in (*_suite.PROGRAMS, "{program}"):
            raise ArgumentError(
                f"{program} would run the one on the PATH for every student. Write ./{program}."
            )
        done = marking.runner.map(
            lambda bench, path: _mark(marking, bench, path, build, overlay), handed_in
        )
        for path, marked in zip(handed_in, done, strict=True):
            entry = entries.get(student_key(path.name))
            notes = [marked.problem, *(_roster_notes(entry, deadline) if roster else ())]
            _, style, days_late = entry or Entry(path.name)
            note = " ".join(filter(None, notes))
            marks.append(
                Mark(path.name, marked.report, style, days_late or 0, note, marked.build_log)
            )
            if progress:
                progress("Marking", len(marks), len(handed_in))
    present = {student_key(path.name) for path in handed_in}
    absent = [entry for key, entry in entries.items() if key not in present]
    marks += [Mark(entry.student, None, entry.style, 0, "No submission.") for entry in absent]
    strangers = [path.name for path in handed_in if student_key(path.name) not in entries]
    for entry in absent:
        for folder in difflib.get_close_matches(entry.student, strangers, 1, 0.5):
            remarks.append(
                f"Is the roster's {quoted(entry.student)} the submission {quoted(folder)}?"
            )
    return Gradebook(sorted(marks, key=lambda mark: mark.student), remarks)


def _submissions(folder: Path) -> list[Path]:
    """Loose files are listed too, so that a zip that was never unpacked does not go unnoticed."""
    with reported("list the submissions", folder):
        paths = sorted(p for p in folder.iterdir() if not p.name.startswith((".", "__MACOSX")))
        paths = [path for path in paths if path.is_dir() or path.suffix not in (".csv", ".tsv")]
    if not any(path.is_dir() for path in paths):
        raise DataError(f"{folder}: no submissions here. Give each student a folder in it.")
    return paths


def _roster_notes(entry: Entry | None, deadline: datetime | None) -> list[str]:
    if entry is None:
        return ["Not on the roster."]
    return [
        "No style mark." * (entry.style is None),
        "No time of submission." * (entry.days_late is None and deadline is not None),
        "Over five days late: not accepted." * ((entry.days_late or 0) > MAX_DAYS_LATE),
    ]


def _mark(
    marking: Marking, bench: Bench, path: Path, build: str | None, overlay: Path | None
) -> _Marked:
    copy = bench.home / "submission"
    try:
        problem, log = _prepare(marking, bench, path, copy, build, overlay)
        problem = problem or _missing_program(marking, copy)
        if not problem:
            command = marking.command(copy)
            results = [marking.mark(bench, command, case) for case in marking.cases]
            unstarted = [
                result.explanation for result in results if result.verdict == Verdict.NOT_RUN
            ]
            return _Marked(Report(results), *unstarted[:1])
    finally:
        remove_tree(str(copy))
    results = [
        CaseResult(printable(case.name), Verdict.NOT_RUN, problem, case.weight, case.hidden)
        for case in marking.cases
    ]
    return _Marked(Report(results), problem, log)


def _missing_program(marking: Marking, copy: Path) -> str:
    """Says so if the submission has none of the programs that the command names."""
    programs = sorted(
        {marking.words[0].replace("{program}", c.program or "") for c in marking.cases}
    )
    if any("/" not in program or (copy / program).exists() for program in programs):
        return ""
    name = Path(programs[0]).name
    nested = next((folder for folder, _, files in os.walk(copy) if name in files), None)
    hint = f" There is one in {os.path.relpath(nested, copy)}." if nested else ""
    return printable(f"The submission has no {listed(programs, 'or')}.{hint}")


def _prepare(
    marking: Marking, bench: Bench, path: Path, copy: Path, build: str | None, overlay: Path | None
) -> tuple[str, str]:
    """Copies and builds a submission. Returns what went wrong, if anything, and the build's log."""
    if not path.is_dir():
        return "The submission is a file, not a folder. Unpack it.", ""
    try:
        with reported("copy it", path):
            copy_tree(path, copy, MAX_SUBMISSION_BYTES, lambda p: p.name != ".git", follow=False)
            if overlay:
                copy_tree(
                    overlay, copy, MAX_SUBMISSION_BYTES, lambda p: p.name != ".git", follow=True
                )
    except SixdegError as error:
        return printable(str(error)), ""
    if not build:
        return "", ""
    words = ["/bin/sh", "-c", f"exec 2>&1\n{build}"]
    if marking.sandbox:
        words = Sandbox.around(marking.sandbox.walls([]), words, [bench.scratch, str(copy)], "")
    outcome = bench.run(words, b"", BUILD_LIMITS, folder=str(copy))
    if not outcome.limit and not outcome.status:
        return "", ""
    problem = (
        f"The build passed its limit of {outcome.limit}." if outcome.limit else "The build failed."
    )
    return problem, last_lines(outcome.output[-8192:], 30)
