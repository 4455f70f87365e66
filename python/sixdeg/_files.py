"""Writing files so that a failure leaves what was there."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sixdeg._errors import DataError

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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write, beside `path`, that takes its place if the block succeeds."""
    with reported("write it", path):
        if path.exists() and not path.is_file():
            yield path  # A device or a pipe is written to, never replaced.
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".sixdeg-{os.urandom(6).hex()}")
        try:
            yield draft
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def write_file(path: Path, content: str | bytes) -> None:
    """Writes a whole file, as UTF-8 if it is text."""
    with replacing(path) as draft:
        draft.write_bytes(
            content if isinstance(content, bytes) else content.encode(errors="replace")
        )


def inert(cell: str) -> str:
    """A CSV cell that a spreadsheet will not run as a formula.

    >>> inert("=1+1"), inert("'=x"), inert("O'Hara")
    ("'=1+1", "''=x", "O'Hara")
    """
    return f"'{cell}" if _FORMULA.match(cell) else cell


def undo_inert(cell: str) -> str:
    """The inverse of `inert`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell
