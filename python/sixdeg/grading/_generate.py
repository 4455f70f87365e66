"""Writing ready suites for the two course programs."""

import json
import os
import random
from pathlib import Path

from sixdeg import _arguments, _core
from sixdeg._arguments import PathLike
from sixdeg._errors import ArgumentError, DataError
from sixdeg._files import reported, write_file
from sixdeg._course.dialects import DIALECTS
from sixdeg._wording import listed
from sixdeg.grading._probes import Probe, Prober
from sixdeg.grading._record import transcript
from sixdeg.grading._suite import PROGRAMS, SETTINGS_FILE, VERSION
from sixdeg.grading._traps import trap_database


def generate(
    folder: PathLike,
    *,
    seed: int = 0,
    data: PathLike | None = None,
    dialect: str = "unsw",
    hidden: bool = False,
) -> list[Path]:
    """Writes the suites `six-degrees` and `imdb-test` into a folder, and returns their paths.

    Args:
        folder: Where the two suites go.
        seed: The same seed gives the same files, and another gives other names and cases.
        data: A database to draw cases from. By default one is made, with a trap for each usual
            mistake, and each suite gets a copy.
        dialect: "unsw" or "stanford".
        hidden: Whether to mark every case as hidden.

    Raises:
        DataError: If either suite is there already.
    """
    if dialect not in tuple(DIALECTS):
        raise ArgumentError(f"dialect must be {listed(list(DIALECTS), 'or')}.")
    _arguments.whole(seed, "seed")
    suites = [_arguments.path(folder, "folder") / program for program in PROGRAMS]
    for suite in suites:
        with reported("write a suite there", suite):
            if suite.exists() and any(suite.iterdir()):
                raise DataError(
                    f"{suite}: there are files here already. Remove them, or use another folder."
                )
    chance = random.Random(int(seed))
    source = trap_database(chance) if data is None else _arguments.path(data, "data")
    films = _core.Films(source, raw=True)
    probes = list(Prober(films, chance).probes())
    for suite in suites:
        if isinstance(source, _core.Image):
            source.install(suite / "data", stanford=dialect == "stanford")
        settings = {
            "version": VERSION,
            "program": suite.name,
            "dialect": dialect,
            "database": _reference(source, suite) if isinstance(source, Path) else "data",
            "hidden": hidden,
        }
        lines = [
            f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in settings.items()
        ]
        write_file(suite / SETTINGS_FILE, "".join(lines))
        for name, stdin in _inputs(films, suite.name, probes).items():
            write_file(suite / f"{name}.in", stdin)
            write_file(
                suite / f"{name}.out", transcript(films, suite.name, DIALECTS[dialect], stdin)
            )
    return suites


def _reference(database: Path, suite: Path) -> str:
    """Relative if the database is near enough to move with the suites."""
    database, suite = database.resolve(), suite.resolve()
    near = database.is_relative_to(suite.parent.parent)
    return Path(os.path.relpath(database, suite) if near else database).as_posix()


def _inputs(films: _core.Films, program: str, probes: list[Probe]) -> dict[str, bytes]:
    def typed(name: str) -> str:
        """`imdb-test` pauses after each of a known actor's two lists."""
        pauses = program == "imdb-test" and films.person(name) is not None
        return f"{name}\n\n\n" if pauses else f"{name}\n"

    inputs = {
        probe.name: "".join(map(typed, probe.lines)) + "\n"
        for probe in probes
        if probe.lists or program == "six-degrees"
    }
    inputs["end-of-input"] = next(iter(inputs.values()), "").removesuffix("\n")
    return {name: text.encode("latin-1") for name, text in inputs.items()}
