"""From sources to the two files."""

import itertools
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

from sixdeg import _arguments
from sixdeg._arguments import PathLike
from sixdeg._errors import ArgumentError, DataError
from sixdeg._files import rereadable
from sixdeg._graph import Graph
from sixdeg._progress import Progress, watcher
from sixdeg._reading.text import TextFile
from sixdeg._wording import listed
from sixdeg.sources import _credit_table, _cs50, _imdb, _objects, _princeton, _tmdb, _wikipedia
from sixdeg.sources._collector import Collector
from sixdeg.sources._detect import FORMATS, IN_PARTS, Detector, Source
from sixdeg.sources._summary import Ledger, Summary

FILE_NAMES = ("unsw", "stanford")


def build(
    source: PathLike | Iterable[PathLike] | Iterable[Sequence[Any] | Mapping[str, Any]],
    output: PathLike,
    *,
    format: str | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    strict: bool = False,
    verbatim: bool = False,
    title_types: Sequence[str] = ("movie",),
    categories: Sequence[str] = ("actor", "actress"),
    adult: bool = False,
    portable: bool = False,
    file_names: str = "unsw",
    big_endian: bool = False,
    progress: Progress | None = None,
) -> Summary:
    """Builds a database. If that fails at any point, the one in `output` is left whole.

    Args:
        source: A file or folder, several, or any iterable of credits: `Credit`s, tuples of an
            actor, a title and perhaps a year, or dicts whose keys are a table's headings.
        output: The folder for the two files.
        format: "imdb", "table", "princeton", "cs50", "wikipedia", "tmdb", "parquet" or
            "database". By default, each file's is detected.
        columns: A table's own headings, as in `{"actor": "Darsteller"}`.
        encoding: The files' encoding, if it cannot be told.
        strict: Whether a bad row is an error.
        verbatim: Whether to keep names as they are, and scraping debris with them.
        title_types: IMDb's types of title to take, or `["all"]`.
        categories: IMDb's categories of credit to take, or `["all"]`.
        adult: Whether to take IMDb's adult titles.
        portable: Whether to write only what a C++ solution with signed `char` and `short` reads.
        file_names: "unsw" or "stanford".
        big_endian: Whether to write that byte order.
        progress: Called with a task's name, how much is done, and the total or `None`.

    Raises:
        DataError: If a source cannot be read, holds no credit, or is past a limit of the format.
    """
    folder, progress = _arguments.path(output, "output"), watcher(progress)
    if not isinstance(columns, Mapping | None):
        raise ArgumentError('columns must be a dict, such as {"actor": "Darsteller"}.')
    columns = dict(columns or {})
    for column, heading in columns.items():
        _arguments.choice(column, "A column", _credit_table.COLUMNS)
        _arguments.text(heading, "A heading")
    _arguments.choice(file_names, "file_names", FILE_NAMES)
    if format is not None:
        _arguments.choice(format, "format", FORMATS)
    wanted = _imdb.wanted(title_types, categories, adult, portable)
    ledger = Ledger(strict)
    collector = Collector(ledger, verbatim=verbatim, portable=portable)
    if not isinstance(source, os.PathLike | Iterable) or isinstance(source, Graph):
        raise ArgumentError("source must be a path, a list of paths, or an iterable of credits.")
    items = iter([source] if isinstance(source, str | os.PathLike) else source)
    first = list(itertools.islice(items, 1))
    if first and isinstance(first[0], str | os.PathLike):
        detector = Detector(format, columns, encoding, ledger, folder)
        with ExitStack() as stack:
            paths = dict.fromkeys(_arguments.path(item, "A source") for item in [*first, *items])
            sources = [
                found
                for path in paths
                for found in detector.sources(
                    stack.enter_context(rereadable(path)), TextFile(path).name
                )
            ]
            _read(sources, collector, columns, wanted, progress)
    else:
        _objects.read_credits(itertools.chain(first, items), collector, columns)
    progress("Writing", 0, None)
    try:
        image = collector.finish().finish(big_endian=bool(big_endian), portable=bool(portable))
    except DataError as error:
        left_out = (remark for remark in ledger.remarks() if remark.left_out)
        account = [f"Left out {one.description}, as {one.examples[0]}." for one in left_out]
        raise DataError("\n".join([f"{folder}: nothing was written. {error}", *account])) from None
    image.install(folder, stanford=file_names == "stanford")
    return ledger.summary(image.tally())


def _read(
    sources: list[Source],
    collector: Collector,
    columns: Mapping[str, str],
    wanted: _imdb.Wanted,
    progress: Progress,
) -> None:
    sets = {format: _whole_set(format, sources) for format in IN_PARTS}
    if sets["imdb"]:
        _imdb.read(sets["imdb"], collector, wanted, progress)
    elif wanted != _imdb.Wanted(["movie"], ["actor", "actress"], False, wanted.portable):
        collector.ledger.notes.append(
            "Title types, categories and adult titles are IMDb's, and had no effect here."
        )
    for source in sources:
        source.file.progress = progress
    if sets["cs50"]:
        _cs50.read(sets["cs50"], collector)
    readers = {"princeton": _princeton.read, "wikipedia": _wikipedia.read, "tmdb": _tmdb.read}
    for file, format, _ in sources:
        if format in readers:
            readers[format](file, collector)
        elif format == "table":
            _credit_table.read(file, collector, columns)
        elif format == "parquet":
            _objects.read_parquet(file.path, collector, columns)
        elif format == "database":
            _objects.read_database(file.path, collector)
        collector.ledger.sources[file.name] = format
        collector.ledger.notes += file.notes


def _whole_set(format: str, sources: list[Source]) -> dict[str, TextFile]:
    """Each part of a format that comes as several files, if any part was given."""
    files: dict[str, TextFile] = {}
    for file, _, part in (source for source in sources if source.format == format):
        if files.setdefault(part, file) is not file:
            raise file.error(f"this and {files[part].name} are both {part}. Give only one.")
    missing = [part for part in IN_PARTS[format] if part not in files]
    if files and missing:
        part, file = next(iter(files.items()))
        raise file.error(
            f"this looks like {part} of the {format} format, which also needs {listed(missing)}. "
            "Give them all. A single table needs an actor column and a title column."
        )
    return files
