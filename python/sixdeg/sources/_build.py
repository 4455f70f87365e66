"""From sources to the two files."""

import itertools
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from sixdeg._errors import ArgumentError, DataError
from sixdeg._io import arguments
from sixdeg._io.arguments import PathLike
from sixdeg._io.converted import Converted
from sixdeg._io.frames import frame_of
from sixdeg._io.layout import Given
from sixdeg._io.pipes import rereadable
from sixdeg._io.progress import Progress, watcher
from sixdeg._io.text import TextFile
from sixdeg._io.wording import listed
from sixdeg._query.graph import Graph
from sixdeg.sources import (
    _credit_table,
    _headings,
    _imdb,
    _joined,
    _objects,
    _princeton,
    _two_mode,
    _wikipedia,
)
from sixdeg.sources._collector import BuildOptions, Collector
from sixdeg.sources._detect import FORMATS, Detector, Source
from sixdeg.sources._summary import Ledger, Summary

FILE_NAMES = ("unsw", "stanford")


def build(
    source: PathLike | Iterable[PathLike] | Iterable[Sequence[Any] | Mapping[str, Any]] | Any,  # noqa: ANN401
    output: PathLike,
    *,
    format: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    separator: str | None = None,
    no_header: bool = False,
    encoding: str | None = None,
    strict: bool = False,
    verbatim: bool = False,
    merge_accents: bool = False,
    split_careers: bool = False,
    title_types: Sequence[str] = ("movie",),
    categories: Sequence[str] = ("actor", "actress"),
    adult: bool = False,
    portable: bool = False,
    file_names: str = "unsw",
    big_endian: bool = False,
    progress: Progress | None = None,
) -> Summary:
    """Builds a database. If that fails at any point, the one in `output` is left whole.

    >>> summary = build([("Cher", "Mask", 1985), ("Sam Elliott", "Mask", 1985)], "films")
    >>> summary.actors, summary.films
    (2, 1)

    Args:
        source: A file or folder, or several. Or a pandas, Polars or Arrow table. Or any iterable
            of credits: `Credit`s, tuples of an actor, a title and perhaps a year, or dicts whose
            keys are a table's headings.
        output: The folder for the two files.
        format: "imdb", "table", "joined", "princeton", "cs50", "wikipedia", "tmdb", "parquet",
            "two-mode" or "database". By default, each file's is detected.
        columns: A table's own headings, or numbers from 1, as in `{"actor": "Darsteller"}`.
        separator: What is between a table's cells: one mark, "tab" or "space".
        no_header: Whether a table's first line is data. Its columns then need numbers.
        encoding: The files' encoding, if it cannot be told.
        strict: Whether a bad row is an error.
        verbatim: Whether to keep names as they are, and scraping debris with them.
        merge_accents: Whether names with no id that differ in their accents are one person.
        split_careers: Whether a name with no id, whose films span too long, is several people.
        title_types: IMDb's types of title to take, or `["all"]`.
        categories: The categories of credit to take, from IMDb or a column of roles, or `["all"]`.
        adult: Whether to take IMDb's adult titles.
        portable: Whether to write only what a C++ solution with signed `char` and `short` reads.
        file_names: "unsw" or "stanford".
        big_endian: Whether to write that byte order.
        progress: Called with a task's name, how much is done, and the total or `None`.

    Raises:
        DataError: If a source cannot be read, holds no credit, or is past a limit of the format.
    """
    folder = arguments.path(output, "output")
    progress = watcher(progress)
    given = Given.checked(separator, no_header, columns, _headings.COLUMNS)
    arguments.choice(file_names, "file_names", FILE_NAMES)
    if format is not None:
        arguments.choice(format, "format", FORMATS)
    wanted = _imdb.wanted(title_types, categories, adult)
    ledger = Ledger(strict)
    options = BuildOptions(verbatim, portable, merge_accents, split_careers)
    collector = Collector(ledger, wanted.categories, options)
    detector = Detector(format, given, encoding, ledger, folder)
    if frame := frame_of(source):
        if frame.has_headings or columns:
            source = []
        else:
            source = frame.rows(frame.columns)
            frame = None
    if not isinstance(source, os.PathLike | Iterable) or isinstance(source, Graph):
        raise ArgumentError(
            "source must be a path, a list of paths, a table, or an iterable of credits."
        )
    items = iter([source] if isinstance(source, str | os.PathLike) else source)
    first = list(itertools.islice(items, 1))
    if frame:
        _read([detector.in_frame(frame)], collector, given, wanted, progress)
    elif first and isinstance(first[0], str | os.PathLike):
        with ExitStack() as stack:
            paths = dict.fromkeys(arguments.path(item, "A source") for item in [*first, *items])
            sources = [
                found
                for path in paths
                for found in detector.sources(
                    stack.enter_context(rereadable(path)), TextFile(path).name
                )
            ]
            _read(sources, collector, given, wanted, progress)
    else:
        _objects.read_credits(itertools.chain(first, items), collector, given.columns)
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
    given: Given,
    wanted: _imdb.Wanted,
    progress: Progress,
) -> None:
    ledger = collector.ledger
    if dumps := _imdb_dumps(sources):
        _imdb.read(dumps, collector, wanted, progress)
    for source in sources:
        source.file.progress = progress
    parts = _joined_parts(sources, ledger)
    if parts:
        _joined.read(parts, collector, given.columns)
    for source in sources:
        file, format = source.file, source.format
        if format == "joined":
            if not any(part.table is source.table for part in parts.values()):
                continue
            format = _joined.format_of(parts)
        elif source.table:
            _credit_table.read(source.table, collector, given.columns)
            format = _credit_table.format_of(source.table)
            if isinstance(file, Converted) and file.is_parquet:
                format = "parquet"
        elif format == "princeton":
            _princeton.read(file, collector)
        elif format == "wikipedia":
            _wikipedia.read(file, collector)
        elif format == "two-mode":
            _two_mode.read(file, collector, given)
        elif format == "database":
            _objects.read_database(file, collector)
        ledger.sources[file.name] = format
        ledger.notes += file.notes
    usual = _imdb.Wanted(["movie"], ["actor", "actress"], False)
    if collector.has_used_categories:
        usual = replace(usual, categories=wanted.categories)
    if not dumps and wanted != usual:
        ledger.notes.append(
            "Title types, categories and adult titles are IMDb's, and had no effect here."
        )


def _joined_parts(sources: list[Source], ledger: Ledger) -> dict[str, _joined.Part]:
    """The tables to join. One that was not named and has no partner is passed over."""
    joined = [source for source in sources if source.format == "joined"]
    parts = [_joined.Part(source.part, source.table) for source in joined if source.table]
    chosen: dict[str, _joined.Part] = {}
    has_credits = any(part.kind == "credits" and part.table.header.line for part in parts)
    is_alone = len(joined) == len(sources)
    if parts and (is_alone or has_credits or any(source.is_named for source in joined)):
        chosen = _joined.choose(parts)
    for source, part in zip(joined, parts, strict=True):
        if part in chosen.values():
            continue
        if source.is_named:
            raise source.file.error("no table of credits refers to this one. Leave it out.")
        ledger.notes.append(
            f"Passed over {source.file.name}: not among the tables that were joined."
        )
    return chosen


def _imdb_dumps(sources: list[Source]) -> dict[str, TextFile]:
    """Each of IMDb's three files, if any was given."""
    files: dict[str, TextFile] = {}
    for source in sources:
        file, part = source.file, source.part
        if source.format == "imdb" and files.setdefault(part, file) is not file:
            raise file.error(f"this and {files[part].name} are both {part}. Give only one.")
    missing = [part for part in _imdb.PARTS if part not in files]
    if files and missing:
        part, file = next(iter(files.items()))
        raise file.error(
            f"this looks like {part} of the imdb format, which also needs {listed(missing)}. "
            "Give them all. A single table needs an actor column and a title column."
        )
    return files
