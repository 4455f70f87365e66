"""The files at an address that Spark reads. The driver sees only their first lines."""

import os
import re

from pyspark.sql import Column, SparkSession
from pyspark.sql import functions as f

from sixdeg._errors import DataError
from sixdeg._io.networks.plan import SAMPLE
from sixdeg._io.table import Headings, find_header
from sixdeg._wording import quoted
from sixdeg.spark._text import numbered_lines

_LONGEST = 20_000
#: How many files' first lines are compared.
_MAX_PARTS = 100_000


class Source:
    """One file, or a folder or pattern of parts.

    Attributes:
        pattern: The address as Spark's readers take it.
        lines: See `numbered_lines`.
        folder_columns: The columns that are in the names of folders, as in `year=1990`.
        top: The first lines; `None` for Parquet.
    """

    def __init__(self, spark: SparkSession, address: str) -> None:
        self.address = self.pattern = address
        if os.path.exists(address):
            self.pattern = re.sub(r"[\[\]{}*?]", r"\\\g<0>", address)
        self._files = spark.read.text(self.pattern)
        count = len(self._files.inputFiles())
        if not count:
            raise DataError(
                f"{address}: no file to read. Spark skips names that start with _ or a dot."
            )
        self.lines, self.folder_columns = numbered_lines(self._files), self._files.columns[1:]
        self._firsts: list[tuple[str, str]] = []
        self.top: list[str] | None = None
        if not "".join(self._take(f.lit(True), 1)).startswith("PAR1"):
            self._firsts = self._first_lines() if count > 1 else []
            self.top = self._top()

    def _take(self, wanted: Column, count: int) -> list[str]:
        lines = numbered_lines(self._files.where(wanted))
        return [row[0] for row in lines.select(f.substring("text", 1, _LONGEST)).take(count)]

    def _first_lines(self) -> list[tuple[str, str]]:
        """Each part's address, and its first line that is not a comment."""
        starts = numbered_lines(self._files.where("_metadata.file_block_start = 0"))
        data = starts.where(~f.col("text").rlike(r"^\s*([#%]|$)"))
        first = f.min_by(f.substring("text", 1, 1000), "line.row")
        parts = data.groupBy("line.file").agg(first).orderBy("file")
        return [(file, text) for file, text in parts.take(_MAX_PARTS)]

    def _top(self) -> list[str]:
        """Spark starts with the largest part, but a header is in the first by name."""
        is_first = (
            f.col("_metadata.file_path") == self._firsts[0][0] if self._firsts else f.lit(True)
        )
        top = self._take(is_first, SAMPLE + 1)
        if self._firsts and len(top) <= SAMPLE:
            top += self._take(~is_first, SAMPLE + 1 - len(top))
        if any("\0" in line for line in top):
            raise DataError(
                f"{self.address}: this is UTF-16, xz, zip or other binary data, which Spark cannot "
                "read. Save it as UTF-8 text, plain or in gzip or bzip2."
            )
        return top

    def refuse_unlike_parts(self, headings: Headings) -> None:
        """One layout is used for all, so the parts that have a header must have the same one."""

        def header(text: str) -> object:
            found = find_header([text], headings, list(headings)[:2])
            return found and (*found.places.items(),)

        def separator(text: str) -> object:
            return next((mark for mark in "\t;|, " if mark in text.strip()), None)

        for kind, trait in (("separator", separator), ("order of columns", header)):
            forms = {trait(text): f"{file} starts {quoted(text)}" for file, text in self._firsts}
            forms.pop(None, None)
            if len(forms) > 1:
                one, other, *_ = forms.values()
                raise DataError(f"{one}, and {other}. On Spark, every part needs the same {kind}.")
