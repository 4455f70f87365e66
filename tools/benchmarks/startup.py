"""A whole one-query run of each command, beside `python -c pass`."""

import statistics
import sys

from benchmarks._measure import BIN, ROOT, Command, duration, run, table

ROUNDS = 100


def main() -> None:
    data, pair = ROOT / "golden/demo/data", ("Kevin Bacon", "Charlie Chaplin")
    commands: dict[str, Command] = {
        "python -c pass": [sys.executable, "-c", "pass"],
        "six-degrees DATA": [BIN / "six-degrees", data],
        "six-degrees --demo": [BIN / "six-degrees", "--demo"],
        "imdb-test DATA": [BIN / "imdb-test", data],
        "sixdeg path A B --data DATA": [BIN / "sixdeg", "path", *pair, "--data", data],
    }
    stdin = "\n".join(pair).encode()
    rounds = [[run(command, stdin) for command in commands.values()] for _ in range(ROUNDS)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    table(
        ["Command", "Median", "Ratio"],
        *(
            [f"`{name}`", duration(t), f"{t / medians[0]:.2f}"]
            for name, t in zip(commands, medians, strict=True)
        ),
    )


if __name__ == "__main__":
    main()
