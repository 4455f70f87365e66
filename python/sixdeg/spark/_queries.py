"""The two searches, as rounds: from both ends until they meet, and from one to everyone."""

from pyspark.sql import DataFrame
from pyspark.sql import functions as f

from sixdeg.spark._edges import film_columns
from sixdeg.spark._rounds import Search, Side


def meet(search: Search, start: str, end: str, most: int | None, one_way: bool) -> list[str] | None:
    """The nodes of the canonical chain. Each round grows the end with the smaller frontier."""
    if start == end:
        return [start]
    near, far = Side(search, start, "source"), Side(search, end, "target")
    layers = len(search.layers)
    while most is None or search.rounds < most * layers:
        from_source = one_way or near.levels[-1].size <= far.levels[-1].size
        side, other = (near, far) if from_source else (far, near)
        # A chain between two people is a whole number of layers.
        side.grow(other.levels[-1] if (search.rounds + 1) % layers == 0 else None)
        if side.met:
            shared = side.levels[-1].nodes.where("goal")
            if not from_source:
                shared = near.levels[-1].nodes.join(shared.select("node"), "node", "left_semi")
            middle = shared.orderBy("best", "node").take(1)[0].node
            return near.trail(middle)[::-1] + far.trail(middle)[1:]
        if not side.levels[-1].size:
            break
    return None


def spread(search: Search, start: str, output: str | None) -> list[int]:
    """How many people are at each distance. An `output` folder gets each one's parent."""
    side = Side(search, start, "source", parents=bool(output))
    layers = len(search.layers)
    while side.levels[-1].size:
        side.grow()
        if not output and not search.incoming and len(side.levels) > 2:
            search.checkpoints.release(side.levels[-3].stored)
    if output:
        _parents(side, layers).write.parquet(output)
    return [level.size for level in side.levels[::layers] if level.size]


def _parents(side: Side, layers: int) -> DataFrame:
    """Everyone who was reached, with the last link of their chain."""
    nothing = f.lit(None).cast("string")
    rows = side.levels[0].nodes.select("node", f.lit(0), nothing, *film_columns(nothing))
    rows = rows.toDF("node", "distance", "parent", "film", "year")
    for depth in range(layers, len(side.levels), layers):
        people = side.levels[depth].nodes.select("node", f.col("best.parent").alias("via"))
        parent = f.col("via")
        film = nothing
        if layers == 2:
            films = side.levels[depth - 1].nodes.select(f.col("node").alias("via"), "best.parent")
            people = people.join(films, "via")
            parent = f.col("parent")
            film = f.col("via")
        rows = rows.union(
            people.select("node", f.lit(depth // layers), parent, *film_columns(film))
        )
    return rows
