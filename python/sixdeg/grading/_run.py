"""Marking one submission."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from sixdeg import _arguments
from sixdeg._arguments import PathLike
from sixdeg.grading import _suite
from sixdeg.grading._command import Words
from sixdeg.grading._marking import Marking
from sixdeg.grading._report import Report


def run(
    suite: PathLike,
    command: Words,
    *,
    data: PathLike | None = None,
    cases: Sequence[str] = (),
    accept: str = "exact",
    jobs: int | None = None,
    env: Mapping[str, str] | None = None,
    sandbox: bool = False,
    allow: Sequence[PathLike] = (),
) -> Report:
    """Runs a command on each case of a suite, and compares its output byte for byte.

    Args:
        suite: A folder of `NAME.in` and `NAME.out` pairs, or a folder of such folders.
        command: The program and its arguments. `{data}`, `{program}` and `{dialect}` stand for
            the suite's settings.
        data: A database to use in place of the suite's.
        cases: Names or shell patterns of the cases to run; all by default.
        accept: "any-shortest" passes a valid chain that ties with the golden's.
        jobs: How many cases run at once; one for each core by default.
        env: Variables to add to the command's clean environment.
        sandbox: Whether to confine the command with bubblewrap.
        allow: More paths for the sandbox to show, read-only.

    Raises:
        DataError: If the suite is empty, lacks a golden or has a wrong setting.
        ArgumentError: If the program does not exist, or the sandbox is not available.
    """
    loaded = _suite.load(suite, data, cases)
    secrets = [_arguments.path(suite)]
    with Marking(
        loaded,
        command,
        accept=accept,
        jobs=jobs,
        env=env,
        sandbox=sandbox,
        allow=allow,
        secrets=secrets,
    ) as marking:
        submission = marking.command(Path())
        submission.check(loaded)
        return Report(
            list(marking.runner.map(lambda b, case: marking.mark(b, submission, case), loaded))
        )
