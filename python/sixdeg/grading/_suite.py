"""A suite on disk: `NAME.in` and `NAME.out` pairs, and `suite.toml`."""

import difflib
import fnmatch
import os
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from sixdeg import _arguments
from sixdeg._arguments import PathLike
from sixdeg._errors import ArgumentError, DataError
from sixdeg._files import DATABASE_FILES, reported
from sixdeg._course import imdb_test
from sixdeg._course.dialects import DIALECTS
from sixdeg._reading.text import TextFile
from sixdeg._wording import listed, quoted

VERSION = 1
SETTINGS_FILE = "suite.toml"
MAX_TRANSCRIPT_BYTES = 64 << 20
MAX_NESTING = 3
PROGRAMS = ("six-degrees", "imdb-test")


@dataclass(frozen=True)
class Limits:
    """What one run may use."""

    seconds: float = 10
    memory_mb: float = 1024
    #: Output beyond the length of the golden.
    output_kb: float = 1024


@dataclass(frozen=True)
class Case:
    """One input, its golden output, and the settings that apply to it."""

    name: str
    input_path: Path
    input: bytes
    #: `None` only while recording.
    golden: bytes | None
    database: Path | None
    program: str | None
    dialect: str
    weight: float = 1
    hidden: bool = False
    exit_status: int = 0
    limits: Limits = Limits()

    @property
    def golden_path(self) -> Path:
        """Where the expected output is."""
        return self.input_path.with_suffix(".out")


#: The settings that a case can have to itself: each one's type, least value and greatest.
_CASE_KEYS: dict[str, tuple[type, float, float]] = {
    "weight": (float, 0, 1e6),
    "hidden": (bool, False, True),
    "exit_status": (int, 0, 255),
    "seconds": (float, 0.001, 86_400),
    "memory_mb": (float, 32, 1e7),
    "output_kb": (float, 0, 262_144),
}
_SUITE_KEYS = ("version", "database", "program", "dialect", "cases")


class Program(NamedTuple):
    """A program and a dialect, either of which may be unknown."""

    name: str | None = None
    dialect: str | None = None


def load(
    suite: PathLike,
    data: PathLike | None = None,
    only: Sequence[str] = (),
    *,
    recording: Program | None = None,
) -> list[Case]:
    """The cases of a suite, or of a folder of suites, in order of name.

    Args:
        suite: The folder.
        data: A database in place of the suite's own.
        only: Names or patterns of the cases wanted.
        recording: Allows missing goldens, and gives the program where `suite.toml` does not.

    Raises:
        DataError: If there is no case, a case lacks one of its files, or a setting is wrong.
    """
    folder = _arguments.path(suite, "suite")
    database = None if data is None else _arguments.path(data, "data")
    only = [only] if isinstance(only, str) else [_arguments.text(name, "A case") for name in only]
    if recording and recording.dialect not in (None, *DIALECTS):
        raise ArgumentError(f"dialect must be {listed(list(DIALECTS), 'or')}.")
    with reported("read the suite", folder):
        suites = _walk(folder, "", MAX_NESTING)
        cases = [case for found in suites for case in _read_suite(*found, database, recording)]
    if not cases:
        raise DataError(f"{folder}: the suite is empty. It needs pairs of NAME.in and NAME.out.")
    for pattern in only:
        if not any(_matches(case.name, pattern) for case in cases):
            raise DataError(f"{folder}: no case is named {quoted(pattern)}.")
    cases = [case for case in cases if not only or any(_matches(case.name, p) for p in only)]
    for case in cases:
        if case.golden is None and not recording:
            raise DataError(
                f"{case.golden_path}: this golden is missing. Use `sixdeg grade record`."
            )
    return cases


def _matches(name: str, pattern: str) -> bool:
    """In a folder of suites a case is `suite/case`, and the suite may be left out."""
    names = name, name.rpartition("/")[2]
    return any(one == pattern or fnmatch.fnmatchcase(one, pattern) for one in names)


def _walk(folder: Path, prefix: str, depth: int) -> Iterator[tuple[Path, str, list[Path]]]:
    """Each suite's folder, the prefix of its cases' names, and its inputs."""
    entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    inputs = [path for path in entries if path.suffix == ".in"]
    for path in entries:
        if path.suffix.lower() in (".in", ".out") and not path.suffix.islower():
            raise DataError(f"{path}: write the ending in lower case, or the case would be missed.")
        if inputs and path.suffix == ".out" and not path.with_suffix(".in").exists():
            raise DataError(
                f"{path}: this golden has no {path.stem}.in. Add it or remove the golden."
            )
    if inputs:
        yield folder, prefix, inputs
    elif prefix and folder / SETTINGS_FILE in entries:
        raise DataError(f"{folder}: the suite is empty. It needs pairs of NAME.in and NAME.out.")
    elif depth:
        for path in filter(Path.is_dir, entries):
            yield from _walk(path, f"{prefix}{path.name}/", depth - 1)


def _read_suite(
    folder: Path, prefix: str, inputs: list[Path], data: Path | None, asked: Program | None
) -> list[Case]:
    file = TextFile(folder / SETTINGS_FILE)
    settings = _read_settings(file) if os.path.lexists(file.path) else {}
    if data is None and ("database" in settings or (folder / "data").is_dir()):
        data = folder / settings.get("database", "data")
    if data is not None and not os.path.exists(data):
        raise DataError(f"{data}: the suite's database is not there. Restore it, or give --data.")
    if data is not None and data.name in DATABASE_FILES:
        data = data.parent
    goldens = {
        path: _read_transcript(golden)
        for path in inputs
        if (golden := path.with_suffix(".out")).exists()
    }
    stated = Program(settings.get("program"), settings.get("dialect"))
    clues = [stated, asked or Program(), *map(recognise, goldens.values())]
    if any(len({*pair} - {None}) > 1 for pair in zip(stated, clues[1], strict=True)):
        raise file.error("this names another program or dialect than was asked for. Edit it.")
    program = next((clue.name for clue in clues if clue.name), None)
    dialect = next((clue.dialect for clue in clues if clue.dialect), "unsw")
    cases = {}
    for path in inputs:
        golden_output = goldens.get(path)
        case = Case(
            prefix + path.stem, path, _read_transcript(path), golden_output, data, program, dialect
        )
        cases[path.stem] = _configured(case, settings)
    for pattern, own in settings.get("cases", {}).items():
        names = [name for name in cases if _matches(name, pattern)]
        if not names:
            raise file.error(f"[cases.{quoted(pattern)}] matches no case. Correct or remove it.")
        cases.update({name: _configured(cases[name], own) for name in names})
    return [cases[name] for name in sorted(cases)]


def _read_transcript(path: Path) -> bytes:
    if not path.is_file() or path.stat().st_size > MAX_TRANSCRIPT_BYTES:
        raise DataError(f"{path}: a case's files must be regular files of 64 MiB at most.")
    with reported("read it", path):
        return path.read_bytes()


def recognise(golden: bytes) -> Program:
    """The program and dialect, from the first prompt."""
    for dialect in DIALECTS.values():
        if golden.startswith(dialect.source_prompt.encode()):
            return Program("six-degrees", dialect.name)
    return Program("imdb-test" if golden.startswith(imdb_test.PROMPT.encode()) else None)


def _configured(case: Case, settings: dict[str, Any]) -> Case:
    own = {key: settings[key] for key in _CASE_KEYS if key in settings}
    limits = {key: own.pop(key) for key in vars(case.limits) if key in own}
    return replace(case, limits=replace(case.limits, **limits), **own)


def _read_settings(file: TextFile) -> dict[str, Any]:
    try:
        settings = tomllib.loads(file.read(1 << 20))
    except (ValueError, RecursionError) as error:
        raise file.error(f"not valid TOML: {error}.") from None
    if settings.get("version", VERSION) != VERSION:
        raise file.error(
            f"this release reads `version = {VERSION}` only. Correct it, or upgrade sixdeg."
        )
    _check(file, settings, _SUITE_KEYS)
    for key in ("database", "program", "dialect"):
        if not isinstance(value := settings.get(key, "-"), str) or not value or "\0" in value:
            raise file.error(f"`{key}` must be text in quotes.")
    if settings.get("dialect", "unsw") not in DIALECTS:
        raise file.error(f"`dialect` must be {listed(list(map(quoted, DIALECTS)), 'or')}.")
    tables = settings.get("cases", {})
    if not isinstance(tables, dict) or not all(isinstance(own, dict) for own in tables.values()):
        raise file.error("a case's settings go in a table, as in [cases.NAME].")
    for own in tables.values():
        _check(file, own, ())
    return settings


def _check(file: TextFile, settings: dict[str, Any], also: tuple[str, ...]) -> None:
    for key, value in settings.items():
        if key in _CASE_KEYS:
            kind, least, most = _CASE_KEYS[key]
            fits = type(value) is kind or (kind is float and type(value) is int)
            if not fits or not least <= value <= most:
                number = f"a{' whole' if kind is int else ''} number from {least:g} to {most:,.0f}"
                raise file.error(f"`{key}` must be {'true or false' if kind is bool else number}.")
        elif key not in also:
            known = [*also, *_CASE_KEYS]
            choices = difflib.get_close_matches(key.lower(), known, 1) or known
            raise file.error(
                f"there is no setting {quoted(key)} here. Use {listed(choices, 'or')}."
            )
