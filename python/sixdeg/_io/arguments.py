"""Checks on what callers pass, so that a mistake is an `ArgumentError` that names the argument."""

import numbers
import operator
import os
from collections.abc import Sequence, Sized
from contextlib import suppress
from pathlib import Path

from sixdeg._errors import ArgumentError
from sixdeg._io.wording import listed

PathLike = str | os.PathLike[str]

# No graph is this large, so a greater limit means the same, and this one fits any native integer.
_LARGEST = 2**31 - 1


def text(value: object, argument: str) -> str:
    """A string."""
    if not isinstance(value, str):
        raise ArgumentError(f"{argument} must be a str, not {type(value).__name__}.")
    return value


def name_or_id(value: object) -> str:
    """A node of a network, which may be given as a number."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        # A data frame makes whole numbers floats once one is missing.
        return str(int(value))
    is_number = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    return str(value) if is_number else text(value, "A name that is not a whole number")


def choice(value: object, argument: str, choices: Sequence[str]) -> str:
    """One of some fixed words."""
    if not isinstance(value, str) or value not in choices:
        raise ArgumentError(f"{argument} must be {listed(list(choices), 'or')}, not {value!r:.40}.")
    return value


def flag(value: object, argument: str) -> bool | None:
    """`True`, `False`, or `None` for the default. Any text would be true, even "no"."""
    if value is None:
        return None
    if isinstance(value, Sized) or value not in (True, False):
        raise ArgumentError(f"{argument} must be True or False, not {value!r:.40}.")
    return bool(value)


def whole(value: object, argument: str, least: int = 0) -> int:
    """A whole number, of at least `least`."""
    number = None
    if type(value) is int:
        number = value
    elif not isinstance(value, bool):
        with suppress(TypeError):
            number = operator.index(value)  # type: ignore[arg-type]
    if number is None:
        raise ArgumentError(f"{argument} must be a whole number, not {type(value).__name__}.")
    if number < least:
        raise ArgumentError(f"{argument} must be {least} or more.")
    return min(number, _LARGEST)


def limit(value: object, argument: str, least: int = 0) -> int | None:
    """A whole number, or `None` for no limit."""
    return None if value is None else whole(value, argument, least)


def path(value: object, argument: str = "path") -> Path:
    """A path to a file or folder."""
    if not isinstance(value, str | os.PathLike):
        raise ArgumentError(f"{argument} must be a str or a path, not {type(value).__name__}.")
    name = os.fsdecode(value)
    try:
        valid = name and b"\0" not in os.fsencode(name)
    except UnicodeEncodeError:
        valid = False
    if not valid:
        raise ArgumentError(
            f"{argument} is empty, or has a NUL or another character that no path may have."
        )
    return Path(os.path.expanduser(name))
