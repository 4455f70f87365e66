"""The built-in database, made in memory from its readable table."""

import os

from sixdeg import _core


def demo_image() -> _core.Image:
    """Builds the demo. Lists keep the order of the table."""
    builder = _core.Builder()
    actors: dict[str, int] = {}
    with open(os.path.join(os.path.dirname(__file__), "demo.tsv"), encoding="utf-8") as table:
        _header, *rows = (line.rstrip("\n") for line in table if not line.startswith("#"))
    for row in rows:
        title, year, cast = row.split("\t")
        film = builder.add_film(title, int(year))
        for name in cast.split("; "):
            if name not in actors:
                actors[name] = builder.add_actor(name)
            builder.add_credit(actors[name], film)
    return builder.finish()
