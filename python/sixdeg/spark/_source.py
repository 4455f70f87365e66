"""The files at an address that Spark reads. The driver sees only their first lines."""

import codecs
import functools
import os
import re

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f

from sixdeg._errors import DataError
from sixdeg._io.networks.plan import SAMPLE
from sixdeg._io.table import Headings, find_header
from sixdeg._io.wording import quoted
from sixdeg.spark._cluster import first_bytes
from sixdeg.spark._text import decoded_line, numbered_lines

_LONGEST = 20_000
#: How much of a part, and how many parts, the driver reads to find the first lines.
_SAMPLE_BYTES = 1 << 20
_MAX_PARTS_READ = 1000
#: How many files' first lines are compared.
_MAX_PARTS = 100_000


class Source:
    """One file, or a folder or pattern of parts.

    Attributes:
        pattern: The address as Spark's readers take it.
        folder_columns: The columns that are in the names of folders, as in `year=1990`.
        top: The first lines; `None` for Parquet.
    """

    def __init__(self, spark: SparkSession, address: str) -> None:
        self.address = self.pattern = address
        if os.path.exists(address.removeprefix("file://")):
            self.pattern = re.sub(r"[\[\]{}*?]", r"\\\g<0>", address)
        self._spark = spark
        self._files = spark.read.text(self.pattern)
        parts = sorted(self._files.inputFiles())
        if not parts:
            raise DataError(
                f"{address}: no file to read. Spark skips names that start with _ or a dot."
            )
        self.folder_columns = self._files.columns[1:]
        self._has_several_parts = len(parts) > 1
        self.top = self._top(parts)

    @functools.cached_property
    def lines(self) -> DataFrame:
        """See `numbered_lines`."""
        return numbered_lines(self._files)

    def _top(self, parts: list[str]) -> list[str] | None:
        """The driver reads these itself, which needs no job. A header is in the first part."""
        top: list[str] = []
        for part in parts[:_MAX_PARTS_READ]:
            start = first_bytes(self._spark, part, _SAMPLE_BYTES)
            if not top and start.startswith(b"PAR1"):
                return None
            lines = start.removeprefix(codecs.BOM_UTF8).splitlines()
            is_cut = len(start) == _SAMPLE_BYTES
            if is_cut and len(lines) > 1:
                lines.pop()
            top += [decoded_line(line)[:_LONGEST] for line in lines[: SAMPLE + 1 - len(top)]]
            if is_cut or len(top) > SAMPLE:
                break
        if any("\0" in line for line in top):
            raise DataError(
                f"{self.address}: this is UTF-16, xz, zip or other binary data, which Spark cannot "
                "read. Save it as UTF-8 text, plain or in gzip or bzip2."
            )
        return top

    def _first_lines(self) -> list[tuple[str, str]]:
        """Each part's address, and its first line that is not a comment."""
        starts = numbered_lines(self._files.where("_metadata.file_block_start = 0"))
        data = starts.where(~f.col("text").rlike(r"^\s*([#%]|$)"))
        first = f.min_by(f.substring("text", 1, 1000), "line.row")
        parts = data.groupBy("line.file").agg(first).orderBy("file")
        return [(file, text) for file, text in parts.take(_MAX_PARTS)]

    def refuse_unlike_parts(self, headings: Headings) -> None:
        """One layout is used for all, so the parts that have a header must have the same one."""
        firsts = self._first_lines() if self._has_several_parts else []

        def header(text: str) -> object:
            found = find_header([text], headings, list(headings)[:2])
            return found and (*found.places.items(),)

        def separator(text: str) -> object:
            return next((mark for mark in "\t;|, " if mark in text.strip()), None)

        for kind, trait in (("separator", separator), ("order of columns", header)):
            forms = {trait(text): f"{file} starts {quoted(text)}" for file, text in firsts}
            forms.pop(None, None)
            if len(forms) > 1:
                one, other, *_ = forms.values()
                raise DataError(f"{one}, and {other}. On Spark, every part needs the same {kind}.")
