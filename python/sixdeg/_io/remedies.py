"""Naming an option in a message: as an argument in Python, and as a flag on the command line."""

from collections.abc import Mapping

from sixdeg._io.wording import quoted

#: Stands for a heading that the user has to supply.
HEADING = "HEADING"
#: The flags that are not their argument's name with hyphens.
_FLAGS = {"format": "--from", "columns": "--column"}
_is_command_line = False


def name_flags() -> None:
    """Makes every later message in this process name flags. The commands call it as they start."""
    global _is_command_line
    _is_command_line = True


def option(name: str, value: object = None) -> str:
    """An option as this process's user would write it, with its value if one is given.

    >>> option("no_header", True), option("format", "edges"), option("columns", {"source": 1})
    ('no_header=True', 'format="edges"', 'columns={"source": 1}')

    On the command line, those are `--no-header`, `--from edges` and `--column source=1`.
    """
    return _flag(name, value) if _is_command_line else _argument(name, value)


def options(**values: object) -> str:
    """Several options that are to be given together."""
    between = " " if _is_command_line else ", "
    return between.join(option(name, value) for name, value in values.items())


def _flag(name: str, value: object) -> str:
    flag = _FLAGS.get(name, "--" + name.replace("_", "-"))
    if value is None or value is True:
        return flag
    if isinstance(value, Mapping):
        return " ".join(f"{flag} {key}={_column(column)}" for key, column in value.items())
    return f"{flag} {value}"


def _argument(name: str, value: object) -> str:
    if value is None:
        return f"{name}=..."
    if isinstance(value, Mapping):
        pairs = ", ".join(f'"{key}": {_column(column)}' for key, column in value.items())
        return f"{name}={{{pairs}}}"
    return f"{name}={quoted(value) if isinstance(value, str) else value}"


def _column(column: str | int) -> str:
    return quoted(column) if isinstance(column, str) and column != HEADING else str(column)
