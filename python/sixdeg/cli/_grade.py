"""`sixdeg grade`."""

import os
import re
import statistics
import struct
import sys
from pathlib import Path
from typing import Any

import click

from sixdeg import _core, grading
from sixdeg._course.dialects import DIALECTS
from sixdeg._errors import ArgumentError
from sixdeg._files import reported
from sixdeg._io.writing import is_same_file, write_file
from sixdeg._wording import counted, listed, quoted
from sixdeg.cli._exit import NO, YES, note
from sixdeg.cli._options import encoding_option, together
from sixdeg.cli._output import show
from sixdeg.cli._progress import progress_bars
from sixdeg.grading._gradebook import report_name
from sixdeg.grading._marking import AS_THE_SUITE_SAYS
from sixdeg.grading._suites.case import REFERENCES
from sixdeg.grading._suites.generate import SAMPLE_DIALECTS
from sixdeg.grading._suites.load import CASE_SUFFIXES, SETTINGS_FILE
from sixdeg.grading._suites.settings import ACCEPTS

_REPORTS = {
    "json": "Write a JSON report.",
    "junit": "Write JUnit XML.",
    "gradescope": "Write Gradescope's results.json.",
    "html": "Write one self-contained page.",
}


def _environment(_context: object, _option: object, settings: tuple[str, ...]) -> dict[str, str]:
    variables = {}
    for name, equals, value in (setting.partition("=") for setting in settings):
        if not equals and name not in os.environ:
            raise click.BadParameter(f"{quoted(name)} is not set. Give NAME=VALUE.")
        variables[name] = value if equals else os.environ[name]
    return variables


def _credit(_context: object, _option: object, settings: tuple[str, ...]) -> dict[str, float]:
    shares = {}
    for setting in settings:
        verdict, _, share = setting.partition("=")
        try:
            shares[verdict.strip()] = float(share)
        except ValueError:
            raise click.BadParameter(f"write {quoted(setting)} as in wording=0.9.") from None
    return shares


_running = together(
    click.option("--data", metavar="PATH", help="A database in place of the suite's."),
    click.option(
        "--env",
        multiple=True,
        metavar="NAME[=VALUE]",
        callback=_environment,
        help="Pass a variable into the clean environment.",
    ),
    click.option("--sandbox", is_flag=True, help="Confine the command with bubblewrap."),
)
_marking = together(
    _running,
    click.option(
        "--accept",
        type=click.Choice(ACCEPTS),
        callback=lambda _context, _option, value: value or AS_THE_SUITE_SAYS,
        help="Whether another chain that is as short passes.  [default: the suite's, or exact]",
    ),
    click.option(
        "--credit",
        multiple=True,
        metavar="VERDICT=SHARE",
        callback=_credit,
        help="The share of a case's weight that a verdict earns, as in wording=0.9.",
    ),
    click.option(
        "--own-paths",
        is_flag=True,
        help="Put the database also in each folder whose path is written in the program.",
    ),
    click.option(
        "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Run N at once.  [default: cores]"
    ),
    click.option("--allow", multiple=True, metavar="PATH", help="Show PATH in the sandbox too."),
    click.option("--show-hidden", is_flag=True, help="Give the details of hidden cases."),
)
_cases = click.option(
    "--case", "cases", multiple=True, metavar="NAME", help="Only this case, or pattern."
)


@click.group()
def grade() -> None:
    """Mark solutions against golden transcripts.

    \b
    Example:
      sixdeg grade generate suites --course cs107
      sixdeg grade run suites --sandbox
    """


@grade.command()
@click.argument("suite")
@click.argument("command", metavar="[-- COMMAND...]", nargs=-1)
@_cases
@_marking
@together(
    *(
        click.option(f"--{form}", is_flag=False, flag_value="-", metavar="[FILE]", help=text)
        for form, text in _REPORTS.items()
    )
)
def run(suite: str, command: tuple[str, ...], show_hidden: bool, **options: Any) -> int:
    """Run the programs in this folder on each case, and compare their output with the golden.

    A COMMAND replaces the suite's own. In it, {data} stands for the suite's database. A report
    with no FILE goes to standard output.

    \b
    Example:
      sixdeg grade run suites
      sixdeg grade run suites/six-degrees --html report.html -- ./six-degrees {data}
    """
    files = {form: file for form in _REPORTS if (file := options.pop(form))}
    if len(set(files.values())) < len(files):
        raise ArgumentError("Two reports would go to the same place. Give each its own file.")
    for form, file in files.items():
        if os.path.isdir(file):
            raise ArgumentError(f"--{form} took the folder {file} as its file. Put it after SUITE.")
        if _is_part_of_the_marking(Path(file), Path(suite), command):
            raise ArgumentError(f"--{form} would overwrite {file}. Give the report its own file.")
    report = grading.run(suite, command or None, **options)
    for form, file in files.items():
        if file != "-":
            write_file(Path(file), report.render(form, show_hidden=show_hidden))
    text = report.render(show_hidden=show_hidden)
    if os.environ.get("GITHUB_ACTIONS") == "true":
        # The runner obeys commands anywhere in a log, so they are off while a submission is quoted.
        token = os.urandom(16).hex()
        annotations = report.render("github", show_hidden=show_hidden)
        text = f"::stop-commands::{token}\n{text}::{token}::\n{annotations}"
    piped = [form for form, file in files.items() if file == "-"]
    text = re.sub(r"(?m)^(pass|FAIL)", lambda word: _coloured(word[0]), text)
    click.echo(text, nl=False, err=bool(piped), color=False if os.environ.get("NO_COLOR") else None)
    for form in piped:
        sys.stdout.write(report.render(form, show_hidden=show_hidden))
    _hint_at_data(command, report.score)
    return YES if report.passed else NO


def _is_part_of_the_marking(file: Path, suite: Path, command: tuple[str, ...]) -> bool:
    if not os.path.isfile(file):
        return False
    in_suite = Path(os.path.realpath(file)).is_relative_to(os.path.realpath(suite))
    if in_suite and (file.suffix in CASE_SUFFIXES or file.name == SETTINGS_FILE):
        return True
    is_program = os.access(file, os.X_OK) and file.suffix not in (".json", ".xml", ".html")
    return is_program or any(is_same_file(file, Path(word)) for word in command)


def _hint_at_data(command: tuple[str, ...], score: float) -> None:
    if command and not score and not any("{data}" in word for word in command):
        note("Nothing passed, and the command has no {data}. Does it need the suite's database?")


def _coloured(word: str) -> str:
    return click.style(word, fg="green" if word == "pass" else "red", bold=word == "FAIL")


@grade.command()
@click.argument("suite")
@click.argument("command", metavar="[-- COMMAND...]", nargs=-1)
@_cases
@_running
@click.option("--program", type=click.Choice(REFERENCES), help="Which of our programs to record.")
@click.option("--dialect", type=click.Choice(list(DIALECTS)), help="Which dialect to record.")
@click.option("--overwrite", is_flag=True, help="Replace goldens that differ.")
@click.option("--dry-run", is_flag=True, help="Write nothing.")
def record(suite: str, command: tuple[str, ...], **options: Any) -> int:
    """Write goldens from our programs, or from a reference command.

    Missing goldens are written. One that differs is shown and left, with exit status 1.

    \b
    Example:
      sixdeg grade record suites/six-degrees -- ./sample-solution {data}
    """
    recordings = grading.record(suite, command, **options)
    for recording in recordings:
        if recording.warning:
            note(f"Warning: {recording.warning}")
        written = " (written)" * recording.written
        show(f"{recording.state:8} {recording.name}{written}")
        if recording.difference:
            show(*(f"         {line}" for line in str(recording.difference).split("\n")))
    pending = sum(r.state != "same" and not r.written for r in recordings)
    if pending:
        remedy = "without --dry-run" if options["dry_run"] else "with --overwrite"
        note(f"{counted(pending, 'golden')} would change. To write, run again {remedy}.")
    return NO if pending else YES


@grade.command()
@click.argument("folder", metavar="DIR")
@click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="Each gives other suites."
)
@click.option("--data", metavar="DB", help="Draw the cases from this database.")
@click.option(
    "--course",
    metavar="unsw|cs107|cs110|FILE.toml",
    help="Whose programs, messages and rules to follow.  [default: unsw]",
)
@click.option(
    "--dialect",
    type=click.Choice(SAMPLE_DIALECTS),
    default="unsw",
    help="In place of a course, stanford follows CS107's sample program.",
)
@click.option("--large", is_flag=True, help="Add a suite on which a linear scan runs out of time.")
@click.option("--hidden", is_flag=True, help="Mark every case as hidden.")
def generate(folder: str, **options: Any) -> None:
    """Write a ready suite into DIR for each of a course's programs.

    \b
    Example:
      sixdeg grade generate secret --course cs110 --seed 2718 --hidden
    """
    for suite in grading.generate(folder, **options):
        show(f"{suite}: {counted(len(list(suite.glob('*.out'))), 'case')}")
    if options["data"] and _has_other_byte_order(Path(options["data"])):
        note(
            "Warning: the database is not in this machine's byte order, so C++ solutions will "
            f"crash on it. Convert it with `sixdeg build {options['data']} -o NEW`."
        )


def _has_other_byte_order(database: Path) -> bool:
    with reported("read it", database), open(_core.Films(database).files()[0], "rb") as file:
        count, first_offset = struct.unpack("=II", file.read(8))
    return bool(first_offset != 4 + 4 * count)


@grade.command("class")
@click.argument("suite")
@click.argument("submissions")
@click.argument("command", metavar="[-- COMMAND...]", nargs=-1)
@click.option(
    "-o", "--output", metavar="DIR", default="marks", show_default=True, help="For the results."
)
@click.option("--build", metavar="COMMAND", help="A shell command to run in each submission first.")
@click.option("--starter", metavar="DIR", help="Staff's files, laid over each submission.")
@click.option("--roster", metavar="FILE", help="A table of student, style, submitted and due.")
@click.option("--due", metavar="TIME", help='The deadline, as "2011-08-14 23:59:59".')
@encoding_option
@_marking
def mark_class(
    suite: str,
    submissions: str,
    command: tuple[str, ...],
    output: str,
    show_hidden: bool,
    **options: Any,
) -> None:
    """Build and mark each folder in SUBMISSIONS, and write a gradebook.

    \b
    Example:
      sixdeg grade class suites submissions --sandbox --build make
    """
    if Path(output).resolve().is_relative_to(Path(submissions).resolve()):
        raise ArgumentError(
            f"{output} would be taken for a submission. Give -o a folder elsewhere."
        )
    if options["roster"] and is_same_file(Path(options["roster"]), Path(output, "gradebook.csv")):
        raise ArgumentError("The gradebook would overwrite the roster. Give -o another folder.")
    with reported("create the folder", Path(output)):
        Path(output).mkdir(parents=True, exist_ok=True)
    with progress_bars() as progress:
        gradebook = grading.mark_class(
            suite, submissions, command or None, progress=progress, **options
        )
    gradebook.write(output, show_hidden=show_hidden)
    for mark in gradebook.marks:
        show(f"{mark.total:6g}  {mark.student}  {mark.note}".rstrip())
    median = statistics.median(mark.total for mark in gradebook.marks)
    show("", f"{counted(len(gradebook.marks), 'student')}, median {median:g}.")
    if troubles := gradebook.most_failed()[:5]:
        show(
            "Failed most:", *(f"{n:6}  {case} (mostly {verdict})" for case, n, verdict in troubles)
        )
    for remark in gradebook.notes:
        note(remark)
    _hint_at_data(command, sum(mark.auto for mark in gradebook.marks))
    note(f"Wrote gradebook.csv, cases.csv and reports in {output}.")
    _warn_of_old_reports(Path(output, "reports"), gradebook)


def _warn_of_old_reports(folder: Path, gradebook: grading.Gradebook) -> None:
    marked = {report_name(mark.student) for mark in gradebook.marks if mark.report}
    if old := sorted({path.stem for path in folder.glob("*.txt")} - marked):
        names = listed([quoted(name) for name in old[:5]] + ["others"] * (len(old) > 5))
        note(f"Warning: {folder} also has reports of an earlier marking, for {names}.")
