"""A network's names."""

from pyspark.sql import DataFrame, SparkSession, Window
from pyspark.sql import functions as f

from sixdeg._io.networks.names import NAME_HEADINGS
from sixdeg._io.table import find_header
from sixdeg.spark._source import Source
from sixdeg.spark._text import plain_id, split


def labels(spark: SparkSession, address: str, links: DataFrame) -> DataFrame:
    """What each node is called, by the rule of `Network`."""
    source, text = Source(spark, address), f.col("text")
    top, lines = source.top or [], source.lines.where(~text.startswith("#"))
    if header := find_header(top, NAME_HEADINGS, list(NAME_HEADINGS)):
        source.refuse_unlike_parts(NAME_HEADINGS)
        lines, cells = lines.where(~text.isin(top[: header.line])), split(text, header.separator)
        id, name = (plain_id(f.get(cells, header.places[column])) for column in NAME_HEADINGS)
    else:
        parts = r'^\s*("[^"]*"|[^\s,;|]+)\s*[,;|]?\s*([^\t]*?)[,;| ]*(\t.*)?$'
        id, name = (plain_id(f.regexp_extract(text, parts, part)) for part in (1, 2))
    names = lines.groupBy(id.alias("id")).agg(f.min_by(name, "line").alias("name"))
    ids = links.select(f.col("node").alias("id")).distinct()
    named = ids.join(names, "id", "left").join(
        ids.select(f.col("id").alias("name"), f.lit(True).alias("is_id")), "name", "left"
    )
    id, name = f.col("id"), f.col("name")
    shared = f.count(name).over(Window.partitionBy(f.coalesce(name, id))) > 1
    taken = shared | (f.col("is_id").isNotNull() & (name != id)) | name.contains(" (#")
    label = f.when(taken, f.concat(name, f.lit(" (#"), id, f.lit(")"))).otherwise(name)
    return named.select(id, f.coalesce(label, id).alias("label"))
