"""Telling what each source is from what is in it."""

import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from sixdeg._errors import DataError
from sixdeg._files import DATABASE_FILES, holds_database, reported
from sixdeg._io.writing import is_same_file
from sixdeg._reading.table import HEADER_WITHIN, find_header
from sixdeg._reading.text import TextFile
from sixdeg.sources import _credit_table, _cs50, _imdb, _princeton, _tmdb
from sixdeg.sources._summary import Ledger

FORMATS = ("imdb", "table", "princeton", "cs50", "wikipedia", "tmdb", "parquet", "database")
#: The formats that come as several files, and the columns of each file.
IN_PARTS = {"imdb": _imdb.PARTS, "cs50": _cs50.PARTS}
_DATA_ENDINGS = re.compile(r"\.(csv|tsv|jsonl?|parquet|xlsx?)(\.(gz|bz2|xz))?$", re.IGNORECASE)
_MAX_FILES = 10_000


class Source(NamedTuple):
    """A file and its format, and which part it is if the format has several."""

    file: TextFile
    format: str
    part: str = ""


class Detector:
    """What the user said about the sources."""

    def __init__(
        self,
        format: str | None,
        columns: Mapping[str, str],
        encoding: str | None,
        ledger: Ledger,
        output: Path | None = None,
    ) -> None:
        self._format, self._columns, self._encoding = format, columns, encoding
        self._ledger = ledger
        self._output = output

    def sources(self, path: Path, name: str) -> Iterator[Source]:
        """The source at a path, or those in a folder. `name` is what to call it."""
        if self._format == "database":
            yield Source(TextFile(path), "database")
        elif not self._format and holds_database(path):
            yield from self._database_or_its_sources(path)
        elif path.is_dir():
            yield from self._in_folder(path)
        else:
            file = TextFile(path, self._encoding)
            file.name = name
            yield self._identify(file) or self._refuse(file)

    def _database_or_its_sources(self, path: Path) -> list[Source]:
        """A database in the output folder is what an earlier build made of the files beside it."""
        if path.is_dir() and self._output and is_same_file(path, self._output):
            if found := self._in_folder(path, may_be_empty=True):
                return found
        elif path.is_dir():
            for table in filter(_DATA_ENDINGS.search, sorted(os.listdir(path))):
                self._ledger.notes.append(
                    f"Passed over {path / table}: the database beside it was read. "
                    "To read this file, name it."
                )
        return [Source(TextFile(path), "database")]

    def _in_folder(self, folder: Path, *, may_be_empty: bool = False) -> list[Source]:
        with reported("list it", folder):
            paths = sorted(path for path in folder.iterdir() if path.name[0] not in "._")
        paths = [path for path in paths if path.name not in DATABASE_FILES]
        if len(paths) > _MAX_FILES:
            raise DataError(f"{folder}: over {_MAX_FILES:,} files. Give the ones to read.")
        found, refusals = [], []
        for path in paths:
            try:
                if not path.is_file():
                    raise DataError(f"{path}: not a file.")
                file = TextFile(path, self._encoding)
                source = self._identify(file, loose=True)
            except DataError as error:
                # A README may be passed over, but a table that cannot be read must not be.
                if _DATA_ENDINGS.search(path.name) and path.is_file():
                    raise
                refusals.append(f"Passed over {error}")
                continue
            if source:
                found.append(source)
            elif _DATA_ENDINGS.search(path.name) and self._ledger.strict:
                self._refuse(file)
            else:
                refusals.append(f"Passed over {path}: not a source of credits.")
        if not found:
            tables = [path for path in paths if _DATA_ENDINGS.search(path.name)]
            if tables:
                self._refuse(TextFile(tables[0], self._encoding))
            if may_be_empty:
                return []
            raise DataError(f"{folder}: no source of credits in this folder.")
        self._ledger.notes += refusals
        return found

    def _identify(self, file: TextFile, *, loose: bool = False) -> Source | None:
        """With `loose`, a file has to look like the format that was asked for."""
        if self._format and self._format not in IN_PARTS and not loose:
            return Source(file, self._format)
        candidates = self._candidates(file)
        return next((s for s in candidates if self._format in (None, s.format)), None)

    def _candidates(self, file: TextFile) -> Iterator[Source]:
        """Every format that the file could be, the likeliest first."""
        with reported("read it", file.path), file.path.open("rb") as raw:
            if raw.read(4) == b"PAR1" and file.path.stat().st_size >= 12:
                raw.seek(-4, os.SEEK_END)
                if raw.read() == b"PAR1" or file.path.suffix == ".parquet":
                    yield Source(file, "parquet")
                    return
        start = file.start()
        lines = [line[:20_000] for line in start.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]]

        def parts(format: str, count: int | None) -> Iterator[Source]:
            for part, columns in IN_PARTS[format].items():
                if find_header(lines, {name: [name] for name in columns}, columns[:count]):
                    yield Source(file, format, part)

        if re.match(r"\s*(\[\s*[{\]]|\{)", start) or ".json" in file.path.suffixes:
            yield Source(file, "wikipedia")
        headings = _credit_table.headings(self._columns)
        is_table = any(
            find_header(lines, candidate, ["title"], ["actor", "cast"])
            for candidate in (headings, _credit_table.headings({"title": "name"}))
        )
        if find_header(lines, _tmdb.HEADINGS, _tmdb.REQUIRED) and "[{" in start:
            yield Source(file, "tmdb")
        if is_table:
            yield Source(file, "table")
        yield from parts("imdb", None)
        yield from parts("cs50", 2)
        if _princeton.recognises([line for line in lines if line.strip()]):
            yield Source(file, "princeton")

    def _refuse(self, file: TextFile) -> Source:
        if self._format in IN_PARTS:
            raise file.error(f"this has the header of none of the {self._format} files.")
        # The commonest source is a table, and its reader says best what is missing.
        _credit_table.open_table(file, self._columns)
        return Source(file, "table")


def format_of(path: Path, encoding: str | None) -> str | None:
    """The format of a file of credits; `None` for any other file."""
    source = Detector(None, {}, encoding, Ledger(False))._identify(TextFile(path, encoding))
    return source.format if source and source.part not in ("people", "stars") else None
