"""Credits that come as objects: a caller's own, a database's, or a Parquet file's."""

import functools
import numbers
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
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return "" if value != value else str(value).removesuffix(".0")
    return "" if value is None or str(value) == "<NA>" else str(value)


def read_credits(credits: Iterable[Any], collector: Collector, columns: Mapping[str, str]) -> None:
    """Reads `Credit`s, tuples, `(actor, Film)` pairs, or dicts whose keys are headings."""
    headings = _credit_table.headings(columns, _credit_table.CREDIT_COLUMNS)

    @functools.lru_cache(100)
    def keys_for(keys: tuple[str, ...]) -> list[str | None]:
        header = find_header(["\t".join(keys)], headings, ["actor", "title"])
        if header is None:
            raise TypeError
        return [keys[header.places[c]] if c in header.places else None for c in headings]

    def values_of(given: Any) -> list[object]:  # noqa: ANN401
        if isinstance(given, Mapping):
            return [given.get(key) for key in keys_for(tuple(given))]
        if isinstance(given, Credit):
            return [*given, None, None]
        if isinstance(given, str | bytes):
            raise TypeError
        actor, film, *rest = given
        title, year = (*film, *rest) if isinstance(film, tuple) else (film, *(rest or [None]))
        return [actor, title, year, None, None, None, None]

    collector.start("")
    for collector.line, given in enumerate(credits, 1):
        try:
            values = values_of(given)
            cells = list(map(_cell, values))
            if cells[0] and not isinstance(values[0], str):
                raise TypeError
            if cells[1] and not isinstance(values[1], str | numbers.Real):
                raise TypeError
        except (TypeError, ValueError):
            raise ArgumentError(
                f"Credit {collector.line} must be (actor, title), (actor, title, year), a Credit, "
                f"or a dict with an actor and a title, not {given!r:.80}."
            ) from None
        _credit_table.add_row(cells, collector)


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
