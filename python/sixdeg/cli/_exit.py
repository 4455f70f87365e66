"""How every command ends. Imports nothing heavy, for a quick start."""

import os
import sys

from sixdeg._errors import SixdegError
from sixdeg._io.wording import printable

YES = 0
NO = 1
BAD_INPUT = 2
# What a shell reports for a program ended by SIGINT and by SIGPIPE.
INTERRUPTED, PIPE_CLOSED = 130, 141

ENDINGS = (SixdegError, OSError, KeyboardInterrupt, MemoryError)


def note(message: str) -> None:
    """Says something on standard error. Each line is printed as plain text."""
    if sys.stderr:
        sys.stderr.write("".join(f"{printable(line)}\n" for line in message.split("\n")))
        sys.stderr.flush()


def exit_status(program: str, ending: BaseException, failure: int = BAD_INPUT) -> int:
    """Reports one of `ENDINGS` without a traceback, and returns the status to exit with."""
    if isinstance(ending, KeyboardInterrupt):
        return INTERRUPTED
    try:
        sys.stdout.flush()
    except OSError:
        # Python flushes once more as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if isinstance(ending, BrokenPipeError):
        return PIPE_CLOSED
    if isinstance(ending, OSError):
        place = f"{ending.filename}: " if ending.filename else ""
        note(f"{program}: {place}{ending.strerror or ending}.")
    else:
        note(f"{program}: {str(ending) or 'Out of memory.'}")
    return failure


def unexpected(program: str, error: BaseException) -> int:
    """Reports a fault of our own. Python's status for it would be 1, which means "no"."""
    import traceback

    note("".join(traceback.format_exception(error)).rstrip())
    note(f"{program}: this is a bug. Please report it, with the lines above.")
    return BAD_INPUT


def mend_streams() -> None:
    """Gives a program that was started with a stream closed an empty one in its place."""
    for name, mode in (("stdin", "r"), ("stdout", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
