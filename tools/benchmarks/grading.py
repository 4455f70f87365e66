"""Marking 100 submissions on 30 cases, beside the same 3,000 runs with no marking."""

import os
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from benchmarks._measure import BIN, ROOT, Command, duration, run, seconds, table
from sixdeg import grading

SUBMISSIONS, CASES, ROUNDS = 100, 30, 5


def bare_runs(programs: list[Path], suite: Path) -> None:
    """The least there is to do: two processes that each spawn and wait, with output discarded."""
    inputs, data = sorted(suite.glob("*.in")), str(suite / "data")
    for half in (programs[::2], programs[1::2]):
        if os.fork() == 0:
            for program in half:
                for stdin in inputs:
                    files = [
                        (os.POSIX_SPAWN_OPEN, 0, stdin, os.O_RDONLY, 0),
                        (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0),
                    ]
                    words = [str(program), data]
                    os.waitpid(os.posix_spawn(program, words, {}, file_actions=files), 0)
            os._exit(0)
    os.wait()
    os.wait()


def measure(work: Path, solution: Path, suite: Path) -> list[str]:
    for extra in sorted(suite.glob("*.in"))[CASES:]:
        extra.unlink()
        extra.with_suffix(".out").unlink()
    programs = [work / "class" / f"student-{n}" / "six-degrees" for n in range(SUBMISSIONS)]
    for program in programs:
        program.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(solution, program)
    marking: Command = [
        *(BIN / "sixdeg", "grade", "class", suite, work / "class", "-o", work / "marks"),
        *("--jobs", "2", "--", "./six-degrees", "{data}"),
    ]
    rounds = [(seconds(lambda: bare_runs(programs, suite)), run(marking)) for _ in range(ROUNDS)]
    assert (work / "marks/gradebook.csv").read_text().count(f",{CASES},{CASES},") == SUBMISSIONS
    bare, marked = map(statistics.median, zip(*rounds, strict=True))
    return [duration(bare), duration(marked), f"{marked / bare:.2f}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        source, solution = ROOT / "tests/grading/solution.cpp", work / "solution"
        subprocess.run(["g++", "-std=c++17", "-O2", source, "-o", solution], check=True)
        suite, _ = grading.generate(work / "suites")
        table(["Bare runs", "`grade class`", "Ratio"], measure(work, solution, suite))


if __name__ == "__main__":
    main()
