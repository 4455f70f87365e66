"""Timing, memory and tables for the benchmarks."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
#: Generated inputs, kept between runs.
CACHE = ROOT / "target" / "bench"

Command = Sequence[str | Path]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run(command: Command, stdin: bytes = b"") -> float:
    """The wall time of a whole process."""
    return seconds(lambda: subprocess.run(command, input=stdin, capture_output=True, check=True))


class Cost(NamedTuple):
    seconds: float
    peak_mb: float


# A child's peak starts from its parent's size, so a bare interpreter has to be the parent.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss * 1024 / 1e6}")
sys.exit(status != 0)
"""


def cost(command: Command, stdin: bytes = b"") -> Cost:
    """The wall time and the peak resident memory of a whole process, mapped files included."""
    with tempfile.NamedTemporaryFile("r") as report, open(os.devnull, "wb") as nowhere:
        launch: Command = [sys.executable, "-S", "-c", _LAUNCHER, report.name, *command]
        subprocess.run(launch, input=stdin, stdout=nowhere, check=True)
        return Cost(*map(float, report.read().split()))


def best_costs(*commands: Command, rounds: int = 3) -> list[Cost]:
    """Each command's quickest run. They take turns, so that the machine's drift meets them all."""
    runs = [[cost(command) for command in commands] for _ in range(rounds)]
    return [min(costs) for costs in zip(*runs, strict=True)]


def duration(value: float) -> str:
    unit, scale = ("s", 1.0) if value >= 1 else ("ms", 1e3) if value >= 1e-3 else ("µs", 1e6)
    return f"{value * scale:.3g} {unit}" if value * scale < 999 else f"{value * scale:.0f} {unit}"


def table(header: Sequence[str], *rows: Sequence[object]) -> None:
    """Prints Markdown, ready for the docs."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
