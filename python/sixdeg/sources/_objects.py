"""Credits that come as objects: a caller's own, a database's, or a Parquet file's."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from sixdeg import _core
from sixdeg._errors import ArgumentError, DataError
from sixdeg._extras import needing
from sixdeg._reading.table import find_header
from sixdeg.sources import _credit_table
from sixdeg.sources._collector import Collector
from sixdeg.sources._export import rows_of


class Credit(NamedTuple):
    """An actor in a film. Namesakes stay apart only if they have different ids."""

    actor: str
    title: str
    year: int | str | None = None
    actor_id: int | str | None = None
    film_id: int | str | None = None


def _cell(value: object) -> str:
    """A value as a table would hold it. A data frame's NaN is the one value unequal to itself."""
    text = "" if value is None or (isinstance(value, float) and value != value) else str(value)
    return "" if text == "<NA>" else text.removesuffix(".0") if isinstance(value, float) else text


def read_credits(credits: Iterable[Any], collector: Collector) -> None:
    """Reads tuples in the order of `Credit`, `(actor, Film)` pairs, or dicts with its keys."""
    collector.start("")
    for collector.line, given in enumerate(credits, 1):
        try:
            if isinstance(given, str | bytes):
                raise TypeError
            if isinstance(given, Mapping):
                credit = Credit(**{key: given[key] for key in Credit._fields if key in given})
            else:
                actor, film, *rest = given
                credit = Credit(actor, *(film if isinstance(film, tuple) else [film]), *rest)
        except (TypeError, ValueError):
            raise ArgumentError(
                f"Credit {collector.line} must be (actor, title) or (actor, title, year), "
                f"not {given!r:.80}."
            ) from None
        _credit_table.add_row([*map(_cell, credit), "", ""], collector)


def read_database(path: Path, collector: Collector) -> None:
    """Reads a database, keeping the order of its lists."""
    collector.start(str(path), exact=True)
    for collector.line, row in enumerate(rows_of(_core.Films(path)), 1):
        actor, title, year, credit, cast = map(_cell, row)
        _credit_table.add_row([actor, title, year, "", "", credit, cast], collector)


def read_parquet(path: Path, collector: Collector, columns: Mapping[str, str]) -> None:
    """Reads a table of credits, with its columns found as in a text file."""
    with needing("parquet", "Parquet"):
        import pyarrow
        import pyarrow.parquet
    headings = _credit_table.headings(columns, _credit_table.CREDIT_COLUMNS)
    try:
        with pyarrow.parquet.ParquetFile(path) as table:
            names: Sequence[str] = table.schema_arrow.names
            header = find_header(["\t".join(names)], headings, ["actor", "title", *columns])
            if header is None:
                raise DataError(f"{path}: no actor and title columns. {_credit_table.REMEDY}")
            wanted = {column: names[place] for column, place in header.places.items()}
            collector.start(str(path), exact=_credit_table.is_export(wanted))
            for batch in table.iter_batches(columns=list(wanted.values())):
                for row in batch.to_pylist():
                    collector.line += 1
                    values = [_cell(row.get(wanted.get(column))) for column in headings]
                    _credit_table.add_row(values, collector)
    except (pyarrow.ArrowException, OSError, UnicodeError) as error:
        raise DataError(f"{path}: not a readable Parquet file: {error}") from None
