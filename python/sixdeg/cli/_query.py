"""The options that queries share, and the data that they choose."""

import functools
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import click

from sixdeg._database import Database
from sixdeg.cli._exit import note

Command = Callable[..., int | None]


def typed_text(value: str) -> str:
    """An argument's text. Bytes that are not UTF-8 are read as Latin-1, like stored names."""
    try:
        value.encode()
    except UnicodeEncodeError:
        return os.fsencode(value).decode("latin-1")
    return value


def format_option(*formats: str) -> Callable[[Command], Command]:
    """`--format`, whose first choice is the default."""
    return click.option(
        "--format",
        "form",
        type=click.Choice(formats),
        default=formats[0],
        show_default=True,
        help="How to print the result.",
    )


@dataclass(frozen=True)
class Data:
    """What the user said about the data."""

    path: str | None

    def database(self) -> Database:
        """Opens the film database."""
        if self.path is not None:
            return Database(self.path)
        note("Using the built-in demo films. For others, give --data.")
        return Database.demo()


def data_options(command: Command) -> Command:
    """`--data`, handed to the command as `data`."""

    @click.option(
        "--data",
        "data_path",
        metavar="PATH",
        envvar="SIXDEG_DATA",
        help="A database.  [default: $SIXDEG_DATA, else the demo]",
    )
    @functools.wraps(command)
    def with_data(data_path: str | None, **options: Any) -> int | None:
        return command(data=Data(data_path), **options)

    return with_data
