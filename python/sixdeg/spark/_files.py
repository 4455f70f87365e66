"""Files at any address that Spark reads. The driver sees only their first lines."""

import re
import tempfile
from pathlib import Path

from pyspark.sql import Column, DataFrame, SparkSession, Window
from pyspark.sql import functions as f

from sixdeg._errors import DataError
from sixdeg._reading.network import NAME_HEADINGS
from sixdeg._reading.network_layout import SAMPLE, Layout, layout_of
from sixdeg._reading.table import find_header
from sixdeg._reading.text import TextFile
from sixdeg.sources import _credit_table
from sixdeg.spark._edges import Edges, edges_of, of_pairs

#: Starts the message of an error that an executor raises about the data.
BAD_DATA = "sixdeg found: "


def read(spark: SparkSession, address: str, format: str | None) -> Edges:
    """The links in Parquet, a CSV of credits, an edge list or an adjacency list."""
    top = _top(spark, address)
    headings = _credit_table.headings({}, _credit_table.CREDIT_COLUMNS)
    if top is None:
        return edges_of(spark.read.parquet(address))
    if not format and (header := find_header(top, headings, ["actor", "title"])):
        if header.line > 1:
            raise DataError(f"{address}: on Spark, the header has to be the first line.")
        return edges_of(_csv(spark, address, header.separator))
    return _network(_lines(spark, address), address, top, format)


def _once(value: Column) -> Column:
    """The same value, made by a generator, which the optimiser cannot copy into each use."""
    return f.explode(f.array(value))


def _decoded(text: Column) -> Column:
    """UTF-8 where it is valid, and else Latin-1."""
    return f.coalesce(f.try_validate_utf8(text), f.decode(text.cast("binary"), "ISO-8859-1"))


def _top(spark: SparkSession, address: str) -> list[str] | None:
    """The first lines; `None` for Parquet."""
    start = f.substring(_decoded(f.col("value")), 1, 20_000)
    table = spark.read.text(address).select(start)
    first = table.first()
    if first and first[0].startswith("PAR1"):
        return None
    top = [row[0] for row in table.take(SAMPLE + 1)]
    if any("\0" in line for line in top):
        raise DataError(f"{address}: Spark cannot split UTF-16 or binary data. Save it as UTF-8.")
    return top


def _csv(spark: SparkSession, address: str, separator: str) -> DataFrame:
    table = spark.read.csv(address, header=True, sep=separator, escape='"', mode="FAILFAST")
    # The inverse of `inert`, and no cell keeps its padding unless the table is an export.
    exact = _credit_table.is_export(table.columns)
    cells = (table[place] if exact else f.trim(table[place]) for place in range(len(table.columns)))
    plain = (f.regexp_replace(cell, r"^'(?='*\s*[=+\-@\t\r])", "") for cell in cells)
    return table.select(
        *(cell.alias(name) for cell, name in zip(plain, table.columns, strict=True))
    )


def _lines(spark: SparkSession, address: str) -> DataFrame:
    """`text`, and `line`, which sorts as the lines do in files that are taken in order of name."""
    table = spark.read.text(address)
    several = len(table.inputFiles()) > 1
    file = f.col("_metadata.file_path") if several else f.lit("")
    order = f.struct(
        file.alias("file"),
        f.col("_metadata.file_block_start").alias("split"),
        f.monotonically_increasing_id().alias("row"),
    )
    return table.select(_decoded(f.col("value")).alias("text"), order.alias("line"))


def _cells(text: Column, separators: str) -> Column:
    if len(separators) > 1:
        spaced, quotes = " " in separators, "" if '"' in separators else '"[^"]*"|'
        words = f.regexp_replace(text, r"\s#.*", "") if spaced else text
        gap = re.escape(separators) + r"\xa0" * spaced
        cells = f.regexp_extract_all(words, f.lit(f"{quotes}[^{gap}]+"), 0)
    else:
        outside_quotes = rf'[{separators}](?=(?:[^"]*+"[^"]*+")*+[^"]*+$)'
        cells = f.when(text.contains('"'), f.split(text, outside_quotes))
        cells = cells.otherwise(f.split(text, f"[{separators}]"))
    return f.transform(cells, _plain)


def _plain(cell: Column) -> Column:
    unquoted = f.replace(f.regexp_replace(f.trim(cell), '^"(.*)"$', "$1"), f.lit('""'), f.lit('"'))
    single_spaced = f.trim(f.regexp_replace(unquoted, r"[\s\xa0]+", " "))
    tidied = f.nullif(f.regexp_replace(single_spaced, r"^(\d+)\.0$", "$1"), f.lit(""))
    return f.when(cell.rlike(r"^\w+$"), cell).otherwise(tidied)


def _layout(address: str, top: list[str], format: str | None) -> Layout:
    with tempfile.TemporaryDirectory() as folder:
        sample = TextFile(Path(folder, "sample"))
        sample.path.write_text("\n".join(top), encoding="utf-8")
        sample.name = address
        return layout_of(sample, format)


def _network(lines: DataFrame, address: str, top: list[str], format: str | None) -> Edges:
    layout = _layout(address, top, format)
    text, line = f.col("text"), f.col("line")
    heading = (line.split == 0) & text.isin(top[: layout.skipped])
    lines = lines.where(~text.rlike(r"^\s*[#%]") & ~heading)
    lines = lines.select(text, line, _once(_cells(text, layout.separators)).alias("cells"))
    given = f.array_compact("cells")
    lines = lines.where(f.size(given) > 0)
    if layout.adjacency:
        rows = lines.select(line, "cells", _once(f.get(given, 0)).alias("id"))
        rows = rows.select(line, "id", f.posexplode("cells"))
        own, listed = (f.struct(f.lit(n).alias("listed"), line, f.col("pos")) for n in (0, 1))
        return of_pairs(rows, f.col("id"), f.col("col"), own, listed)
    one, other = (
        f.get("cells" if layout.columns else given, at) for at in layout.columns or (0, 1)
    )
    whole = (
        one.isNotNull() & other.isNotNull() & (f.lit(bool(layout.columns)) | (f.size(given) == 2))
    )
    problem = f.concat(
        f.lit(f'{BAD_DATA}{address}: "'),
        f.substring(text, 1, 80),
        f.lit('" is not the two ends of an edge. Correct it, or give --from adjacency.\n'),
    )
    checked = f.when(whole, one).otherwise(f.raise_error(problem))
    rows = lines.select(line, checked.alias("one"), other.alias("other"))
    return of_pairs(rows, f.col("one"), f.col("other"), line, line)


def labels(spark: SparkSession, address: str, links: DataFrame) -> DataFrame:
    """What each node is called, by the rule of `Network`."""
    top, text = _top(spark, address) or [], f.col("text")
    lines = _lines(spark, address).where(~text.startswith("#"))
    if header := find_header(top, NAME_HEADINGS, list(NAME_HEADINGS)):
        lines = lines.where(~text.isin(top[: header.line]))
        id, name = (f.get(_cells(text, header.separator), header.places[c]) for c in NAME_HEADINGS)
    else:
        parts = r'^\s*("[^"]*"|[^\s,;|]+)\s*[,;|]?\s*([^\t]*?)[,;| ]*(\t.*)?$'
        id, name = (_plain(f.regexp_extract(text, parts, part)) for part in (1, 2))
    names = lines.groupBy(id.alias("id")).agg(f.min_by(name, "line").alias("name"))
    ids = links.select(f.col("node").alias("id")).distinct()
    named = ids.join(names, "id", "left").join(
        ids.select(f.col("id").alias("name"), f.lit(True).alias("is_id")), "name", "left"
    )
    id, name = f.col("id"), f.col("name")
    shared = f.count(name).over(Window.partitionBy(f.coalesce(name, id))) > 1
    taken = shared | (f.col("is_id").isNotNull() & (name != id)) | name.contains(" (#")
    label = f.when(taken, f.concat(name, f.lit(" (#"), id, f.lit(")"))).otherwise(name)
    return named.select(id, f.coalesce(label, id).alias("label"), name)
