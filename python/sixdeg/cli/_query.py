"""The options that queries share, and the data that they choose."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import click

from sixdeg import _home
from sixdeg._database import Database
from sixdeg.cli._exit import note

Command = Callable[..., int | None]


@dataclass(frozen=True)
class Data:
    """What the user said about the data."""

    path: str | None

    def database(self) -> Database:
        """Opens the film database."""
        if path := self.path or _home.default():
            return Database(path)
        note("Using the built-in demo films. For more, run `sixdeg fetch imdb`, or give --data.")
        return Database.demo()


def database_option(command: Command) -> Command:
    """`--data`, handed to the command as `data`."""

    @click.option(
        "--data",
        "data_path",
        metavar="PATH",
        envvar="SIXDEG_DATA",
        help="A database.  [default: $SIXDEG_DATA, else the last fetched, else the demo]",
    )
    @functools.wraps(command)
    def with_data(data_path: str | None, **options: Any) -> int | None:
        return command(data=Data(data_path), **options)

    return with_data
