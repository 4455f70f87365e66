"""Reading a pipe more than once."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sixdeg._errors import DataError
from sixdeg._io.system_errors import reported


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
