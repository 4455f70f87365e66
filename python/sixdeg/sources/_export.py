"""A database's credits as a table."""

import codecs
import csv
import itertools
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from sixdeg import _arguments, _core
from sixdeg._database import Database
from sixdeg._errors import ArgumentError
from sixdeg._extras import needing
from sixdeg._files import DATABASE_FILES, inert
from sixdeg._graph import paged
from sixdeg._io.writing import replacing
from sixdeg._wording import printable

FORMATS = ("csv", "parquet")
COLUMNS = ("actor", "title", "year", "credit_position", "cast_position")
_ROW_GROUP = 1 << 18

Row = tuple[str | None, str | None, int | None, int | None, int | None]
Rows = Iterable[Row]


def rows_of(films: _core.Films) -> Iterator[Row]:
    """A row for each credit, and then one for each actor or film that has none."""
    credits = _core.Credits(films)
    return itertools.chain(
        paged(credits.rows),
        ((films.name(actor), None, None, None, None) for actor in credits.unlinked(0)),
        ((None, *films.title(film), None, None) for film in credits.unlinked(1)),
    )


def export(
    database: Database | _arguments.PathLike,
    output: _arguments.PathLike,
    *,
    format: str | None = None,
) -> None:
    """Writes a row for each credit, with its places in both lists.

    Args:
        database: An open database, or its path.
        output: A file, or "-" for CSV on standard output.
        format: "csv" or "parquet". By default, Parquet if the file's name says so.
    """
    path = _arguments.path(output, "output")
    if not format and path.suffix.lower() in (".tsv", ".xls", ".xlsx", ".ods", ".json", ".gz"):
        raise ArgumentError(
            f"{path}: an export is CSV or Parquet. End its name in .csv or .parquet."
        )
    format = format or ("parquet" if path.suffix.lower() in (".parquet", ".pq") else "csv")
    _arguments.choice(format, "format", FORMATS)
    if path.name in DATABASE_FILES or (path == Path("-") and format == "parquet"):
        raise ArgumentError(
            f"The export cannot go to {path}. Name a file such as credits.{format}."
        )
    opened = database if isinstance(database, Database) else Database(database)
    rows = rows_of(opened._core)
    if path == Path("-"):
        if sys.stdout.isatty():
            rows = _for_screen(rows)
        if binary := getattr(sys.stdout, "buffer", None):
            sys.stdout.flush()
        _write_csv(rows, codecs.getwriter("utf-8")(binary) if binary else sys.stdout)
    elif format == "parquet":
        with replacing(path) as file:
            _write_parquet(rows, file)
    else:
        with replacing(path) as file:
            _write_csv(
                _for_screen(rows) if file.isatty() else rows, codecs.getwriter("utf-8")(file)
            )


def _for_screen(rows: Rows) -> Iterator[Row]:
    return ((printable(row[0] or ""), printable(row[1] or ""), *row[2:]) for row in rows)


def _write_csv(rows: Rows, file: IO[str] | codecs.StreamWriter) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows(
        (inert(actor or ""), inert(title or ""), *rest) for actor, title, *rest in rows
    )


def _write_parquet(rows: Rows, file: IO[bytes]) -> None:
    with needing("parquet", "Parquet"):
        import pyarrow
        import pyarrow.parquet
    types = [pyarrow.string()] * 2 + [pyarrow.int32()] * 3
    schema, rest = pyarrow.schema(zip(COLUMNS, types, strict=True)), iter(rows)
    with pyarrow.parquet.ParquetWriter(file, schema) as writer:
        while group := list(itertools.islice(rest, _ROW_GROUP)):
            writer.write_table(pyarrow.table(list(zip(*group, strict=True)), schema=schema))
