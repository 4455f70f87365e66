"""Files: clear errors, and telling what a folder holds."""

import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sixdeg._errors import DataError

DATABASE_FILES = ("actors.data", "movies.data", "actordata", "moviedata")
STORE_FILES = ("head", "profiles", "friendships", "lock")
PACKED_SIGNATURE = b"\x89sixdeg\n"
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


@contextmanager
def reported(action: str, path: Path) -> Iterator[None]:
    """Turns the system's refusal into a `DataError` that names the path."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise DataError(f"{path}: cannot {action}: {error.strerror or error}.") from None


def holds_database(path: Path) -> bool:
    """Whether a path is one of a database's files, their folder, or Stanford's parent of that."""
    inside = (*DATABASE_FILES, "little-endian", "big-endian")
    return path.name in DATABASE_FILES or any(os.path.lexists(path / name) for name in inside)


def holds_store(path: Path) -> bool:
    """Whether a folder is a social store."""
    return all(os.path.exists(path / name) for name in ("head", "profiles"))


def holds_packed(path: Path) -> bool:
    """Whether a path is a file that starts as a packed network does."""
    if not os.path.isfile(path):
        return False
    with reported("read it", path), path.open("rb") as file:
        return file.read(len(PACKED_SIGNATURE)) == PACKED_SIGNATURE


@contextmanager
def rereadable(path: Path) -> Iterator[Path]:
    """The path, or a copy of what comes through it if it is a pipe, or `-` for standard input."""
    piped = path == Path("-")
    with reported("read it", path):
        mode = 0 if piped else path.stat().st_mode
    if stat.S_ISREG(mode) or stat.S_ISDIR(mode):
        yield path
        return
    if not (piped or stat.S_ISFIFO(mode)) and not path.samefile(os.devnull):
        raise DataError(f"{path}: this is a device, not a file.")
    import shutil
    import tempfile

    with tempfile.TemporaryDirectory(prefix="sixdeg-") as folder:
        copy = Path(folder, "input")
        with (
            reported("read it", path),
            open(0 if piped else path, "rb", closefd=not piped) as pipe,
            copy.open("wb") as out,
        ):
            shutil.copyfileobj(pipe, out)
        yield copy


def inert(cell: str) -> str:
    """A CSV cell that a spreadsheet will not run as a formula.

    >>> inert("=1+1"), inert("'=x"), inert("O'Hara")
    ("'=1+1", "''=x", "O'Hara")
    """
    return f"'{cell}" if _FORMULA.match(cell) else cell


def undo_inert(cell: str) -> str:
    """The inverse of `inert`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell
