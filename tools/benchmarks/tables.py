"""Building from a table of credits and exporting one, beside Polars, as whole processes."""

import sys

from benchmarks._graphs import database
from benchmarks._measure import BIN, CACHE, Command, best_costs, duration, table
from sixdeg import sources

PEER = """
import sys, polars
credits = (polars.read_csv if sys.argv[1].endswith("csv") else polars.read_parquet)(sys.argv[1])
credits.group_by("actor").agg("title", "year")
credits.group_by("title", "year").agg("actor")
"""


def main() -> None:
    import polars

    folder = CACHE / "tables"
    folder.mkdir(exist_ok=True)
    sources.export(database("course"), folder / "export.parquet")
    credits = polars.read_parquet(folder / "export.parquet", columns=["actor", "title", "year"])
    credits = credits.drop_nulls(["actor", "title"])
    orders = {"by actor": credits, "shuffled": credits.sample(fraction=1, shuffle=True, seed=1)}
    rows = []
    for form, order, size in (
        ("csv", "shuffled", len(credits) // 10),
        ("csv", "shuffled", len(credits)),
        ("csv", "by actor", len(credits)),
        ("parquet", "shuffled", len(credits)),
    ):
        path = folder / f"credits.{form}"
        getattr(orders[order].head(size), f"write_{form}")(path)
        build: Command = [BIN / "sixdeg", "build", path, "-o", folder / "built"]
        export: Command = [BIN / "sixdeg", "export", "--data", folder / "built"]
        export = [*export, "-o", folder / f"export.{form}"]
        built, exported, peer = best_costs(build, export, [sys.executable, "-c", PEER, path])
        assert sources.check(folder / "built").credits == size
        times = map(duration, (peer.seconds, built.seconds, exported.seconds))
        ratios = f"{built.seconds / peer.seconds:.2f}, {exported.seconds / peer.seconds:.2f}"
        rows.append([f"{form}, {order}", f"{size:,}", *times, ratios, f"{built.peak_mb:.0f} MB"])
    table(["Form", "Credits", "Polars", "Build", "Export", "Ratios", "Build's peak"], *rows)


if __name__ == "__main__":
    main()
