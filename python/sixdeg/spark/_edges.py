"""A graph as tables of one-way links, made from the tables that users have."""

from collections.abc import Mapping, Sequence

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as f
from pyspark.sql.types import ArrayType, FractionalType

from sixdeg._chain import Film
from sixdeg._errors import DataError
from sixdeg._io.networks.headers import ENDS
from sixdeg._io.table import find_header
from sixdeg._wording import listed, quoted
from sixdeg.sources import _headings
from sixdeg.spark._text import single_spaced

CREDITS = _headings.headings({}, _headings.CREDIT_COLUMNS)
_EDGES = {**ENDS, "position": ["position"]}
_LISTS = {"id": ["id", "node"], "neighbours": ["neighbours", "neighbors", "friends"]}
# The core's rules for a name that is no one, and for a year that ends a title.
_PLACEHOLDER = r"[-\u2013\u2014?.\s]+|#?n/a|tb[acd]|unknown|etc\.?|others|various"
_YEAR_IN_TITLE = r"(.*\S)\s+\(((?:1[89]|2[01])\d\d|\?{4})\)"
# A film's key sorts as the database does: by title and then year, with no year last.
_BEFORE_YEAR, _NO_YEAR = "\0", "????"


#: People's links, and then films' if there are films. Each table has `node` and `link`, as text,
#: and `position` and `back`: the link's place in the node's list, and the node's in the link's. A
#: person with no link has a row with a null `link`. A network lists each edge from both ends, and
#: `forward` says whether the row is in the edge's own direction.
Edges = list[DataFrame]


def film_of(key: str) -> Film:
    """The film that a node of the second layer stands for."""
    title, _, year = key.rpartition(_BEFORE_YEAR)
    return Film(title, None if year == _NO_YEAR else int(year))


def film_columns(key: Column) -> list[Column]:
    """`film_of`, for executors."""
    title = f.substring(key, 1, f.length(key) - len(_BEFORE_YEAR + _NO_YEAR))
    return [title.alias("film"), f.substring(key, -4, 4).try_cast("int").alias("year")]


def _columns(
    table: DataFrame, headings: Mapping[str, Sequence[str]], required: Sequence[str]
) -> dict[str, Column] | None:
    header = find_header(["\t".join(table.columns)], headings, required)
    if header is None or header.separator != "\t":
        return None
    return {column: table[place] for column, place in header.places.items()}


def _text(column: Column) -> Column:
    return f.nullif(column.cast("string"), f.lit(""))


def _id(table: DataFrame, column: Column) -> Column:
    """A data frame makes whole numbers fractional once one is missing, and the missing one NaN."""
    if not isinstance(table.select(column).schema[0].dataType, FractionalType):
        return _text(column)
    whole = column.try_cast("decimal(38, 0)")
    return f.when(whole == column, _text(whole)).when(~f.isnan(column), _text(column))


def _place(column: Column | None) -> Column:
    """Without a position, a link comes last, and ties are broken by name."""
    last = f.lit(2**62)
    return last if column is None else f.coalesce(column.try_cast("long"), last)


def edges_of(table: DataFrame) -> Edges:
    """The links in a table of credits, of edges, or of lists of neighbours."""
    if found := _columns(table, CREDITS, ["actor", "title"]):
        return _of_credits(table, found)
    if found := _columns(table, _EDGES, ["source", "target"]):
        place = _place(found.get("position"))
        return of_pairs(
            table, _id(table, found["source"]), _id(table, found["target"]), place, place
        )
    if found := _columns(table, _LISTS, list(_LISTS)):
        if not isinstance(table.select(found["neighbours"]).schema[0].dataType, ArrayType):
            raise DataError("The column of neighbours has to be an array. Split it first.")
        ends = f.posexplode_outer(found["neighbours"]).alias("column", "other")
        rows = table.select(_id(table, found["id"]).alias("id"), ends)
        return of_pairs(rows, rows.id, _id(rows, rows.other), _place(rows["column"]), _place(None))
    raise DataError(
        f"The table has the columns {listed([quoted(name) for name in table.columns[:12]])}. "
        "It needs actor and title, source and target, or id and neighbours."
    )


def _links(node: Column, link: Column, position: Column, back: Column) -> list[Column]:
    columns = {"node": node, "link": link, "position": position, "back": back}
    return [column.alias(name) for name, column in columns.items()]


def of_pairs(rows: DataFrame, one: Column, other: Column, position: Column, back: Column) -> Edges:
    """A network. A loop leaves only its node."""
    linked = one != other
    both = f.array(
        f.struct(*_links(one, f.when(linked, other), position, back), f.lit(True).alias("forward")),
        f.struct(
            *_links(other, f.when(linked, one), back, position), f.lit(False).alias("forward")
        ),
    )
    return [rows.select(f.inline(both)).where(f.col("node").isNotNull())]


def in_one_direction(links: DataFrame, *, forward: bool) -> DataFrame:
    """A network's outgoing links, or its incoming ones. Every node keeps a row."""
    return links.withColumn("link", f.when(f.col("forward") == forward, f.col("link")))


def _tidied(columns: dict[str, Column]) -> tuple[Column, Column, Column]:
    """The actor, title and year as `build` takes them. Without both of the first, neither."""
    actor, title = (_text(single_spaced(_text(columns[name]))) for name in ("actor", "title"))
    placeholder = actor.rlike(f"(?i)^(?:{_PLACEHOLDER})$")
    sound = (actor != "\\N") & (title != "\\N") & ~placeholder
    year = columns.get("year")
    if year is None:
        dated = f"^{_YEAR_IN_TITLE}$"
        title, year = f.regexp_replace(title, dated, "$1"), f.regexp_extract(title, dated, 2)
    return f.when(sound, actor), f.when(sound, title), year


def _of_credits(table: DataFrame, columns: dict[str, Column]) -> Edges:
    actor, title, given = _text(columns["actor"]), _text(columns["title"]), columns.get("year")
    if not _headings.is_export(columns):
        actor, title, given = _tidied(columns)
    written = f.lit("") if given is None else given.cast("string")
    year = f.regexp_extract(written, r"(?<!\d)(1[89]\d\d|2[01]\d\d)(?:[01]\d[0-3]\d)?(?!\d)", 1)
    film = f.concat(title, f.lit(_BEFORE_YEAR), f.coalesce(_text(year), f.lit(_NO_YEAR)))
    for key, id in ((actor, columns.get("actor_id")), (film, columns.get("film_id"))):
        if id is not None:
            _refuse_namesakes(table.select(key.alias("key"), id.alias("id")))
    credit, cast = (_place(columns.get(f"{kind}_position")) for kind in ("credit", "cast"))
    return [
        table.select(*_links(actor, film, credit, cast)).dropna(subset="node"),
        table.select(*_links(film, actor, cast, credit)).dropna(subset=["node", "link"]),
    ]


def _refuse_namesakes(rows: DataFrame) -> None:
    shared = rows.dropna().groupBy("key").agg(f.count_distinct("id").alias("ids")).where("ids > 1")
    if row := shared.first():
        raise DataError(
            f"{quoted(row.key.partition(_BEFORE_YEAR)[0])} has several ids, and on Spark a name is "
            "the key. Make the names unique, as `sixdeg build` and then `sixdeg export` do."
        )
