"""Building from IMDb-shaped dumps, beside `gzip -dc` of the same three files."""

from benchmarks._measure import BIN, CACHE, cost, duration, table
from generate import imdb_dumps
from sixdeg import sources


def main() -> None:
    rows = []
    for scale in (0.1, 1):
        files = imdb_dumps.generate(CACHE / f"imdb-{scale}", scale)
        cost(["cat", *files])  # Both then read from memory.
        output = CACHE / f"imdb-{scale}-built"
        gzip = cost(["gzip", "-dc", *files])
        build = cost([BIN / "sixdeg", "build", *files, "-o", output])
        check = sources.check(output)
        assert check.sound
        rows.append(
            [
                scale,
                f"{sum(file.stat().st_size for file in files) / 1e6:,.0f} MB",
                f"{check.credits:,}",
                *(duration(gzip.seconds), duration(build.seconds)),
                f"{build.seconds / gzip.seconds:.2f}",
                f"{build.peak_mb:,.0f} MB",
            ]
        )
    table(["Scale", "Gzipped", "Credits kept", "`gzip -dc`", "Build", "Ratio", "Peak"], *rows)


if __name__ == "__main__":
    main()
