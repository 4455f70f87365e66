"""The links in each kind of file."""

import tempfile
from pathlib import Path

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f

from sixdeg._errors import DataError
from sixdeg._reading.network_layout import ENDS, Layout, layout_of
from sixdeg._reading.table import Header, find_header
from sixdeg._reading.text import TextFile
from sixdeg.sources._detect import format_of
from sixdeg.spark._edges import CREDITS, Edges, edges_of, of_pairs
from sixdeg.spark._source import Source
from sixdeg.spark._text import is_unclosed, once, plain_id, refusal, split, unquoted

#: The mark that `inert` puts before a cell.
_INERT = r"^'(?='*\s*[=+\-@\t\r])"


def read(spark: SparkSession, address: str, format: str | None) -> Edges:
    """The links in Parquet, a CSV of credits, an edge list or an adjacency list."""
    source = Source(spark, address)
    if source.top is None:
        return edges_of(spark.read.parquet(source.pattern))
    if not format and (header := find_header(source.top, CREDITS, ["actor", "title"])):
        source.refuse_unlike_parts(CREDITS)
        in_folders = find_header(["\t".join(source.folder_columns)], CREDITS, [])
        if in_folders and in_folders.places:
            raise DataError(f"{address}: a column is in the folders' names. Save it as Parquet.")
        return edges_of(_credits(source, source.top[: header.line], header))
    layout = _layout(address, source.top, format)
    source.refuse_unlike_parts(ENDS)
    return _network(source, source.top[: layout.skipped], layout)


def _credits(source: Source, heading: list[str], header: Header) -> DataFrame:
    """The columns that are of use, without the `heading`'s lines, wherever they are repeated."""
    text, cells = f.col("text"), f.col("cells")
    lines = source.lines.where(~text.isin(heading))
    lines = lines.select(text, "line", once(split(text, header.separator)).alias("cells"))
    width = max(place for place, cell in enumerate(header.cells, 1) if cell)
    beyond = f.array_join(f.slice(cells, width + 1, f.size(cells)), "")
    too_many = refusal(source.address, "has more cells than the header. Put quotes round a cell.")
    unclosed = refusal(source.address, "leaves a quote open. On Spark, a row is one line.")
    checked = f.when(text.contains('"') & f.exists(cells, is_unclosed), unclosed)
    checked = checked.when(beyond.rlike(r'[^\s"]'), too_many).otherwise(cells)
    rows = lines.select(once(checked).alias("cells"))
    return rows.select(
        *(
            f.regexp_replace(unquoted(f.get(cells, place)), _INERT, "").alias(column)
            for column, place in header.places.items()
        )
    )


def _layout(address: str, top: list[str], format: str | None) -> Layout:
    with tempfile.TemporaryDirectory() as folder:
        sample = TextFile(Path(folder, "sample"))
        sample.path.write_text("\n".join(top), encoding="utf-8")
        sample.name = address
        if not format and format_of(sample.path, None):
            raise DataError(
                f"{address}: Spark reads films only as a table with one credit a row. Make one "
                "with `sixdeg build` and then `sixdeg export`."
            )
        return layout_of(sample, format)


def _network(source: Source, heading: list[str], layout: Layout) -> Edges:
    text, line = f.col("text"), f.col("line")
    is_heading = ((line.split == 0) & text.isin(heading)) | (text == layout.header)
    lines = source.lines.where(~text.rlike(r"^\s*[#%]") & ~is_heading)
    cells = f.transform(split(text, layout.separators), plain_id)
    lines = lines.select(text, line, once(cells).alias("cells"))
    given = f.array_compact("cells")
    lines = lines.where(f.size(given) > 0)
    if layout.adjacency:
        rows = lines.select(line, "cells", once(f.get(given, 0)).alias("id"))
        rows = rows.select(line, "id", f.posexplode("cells"))
        own, listed = (f.struct(f.lit(n).alias("listed"), line, f.col("pos")) for n in (0, 1))
        return of_pairs(rows, f.col("id"), f.col("col"), own, listed)
    one, other = (
        f.get("cells" if layout.columns else given, at) for at in layout.columns or (0, 1)
    )
    whole = (
        one.isNotNull() & other.isNotNull() & (f.lit(bool(layout.columns)) | (f.size(given) == 2))
    )
    problem = "is not the two ends of an edge. Correct it, or give --from adjacency."
    checked = f.when(whole, one).otherwise(refusal(source.address, problem))
    rows = lines.select(line, checked.alias("one"), other.alias("other"))
    return of_pairs(rows, f.col("one"), f.col("other"), line, line)
