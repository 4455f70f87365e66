"""Copies of databases and submissions, so that running a submission cannot harm the originals."""

import contextlib
import os
import shutil
import stat
import subprocess
from collections.abc import Callable
from pathlib import Path

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg._io.system_errors import reported
from sixdeg.grading._suites.load import CASE_SUFFIXES

MAX_FILES = 10_000
MAX_DEPTH = 40
MAX_DATA_BYTES = 8 << 30


def remove_tree(path: str) -> None:
    """Removes whatever a submission left at `path`, however deep or locked."""
    try:
        os.rmdir(path)
    except FileNotFoundError:
        pass
    except OSError:
        with contextlib.suppress(OSError, RecursionError):
            shutil.rmtree(path)
        if os.path.isdir(path) and not os.path.islink(path):
            subprocess.run(["chmod", "-R", "u+rwx", path], capture_output=True)
        if os.path.lexists(path):
            subprocess.run(["rm", "-rf", path], capture_output=True)


def is_empty_and_private(folder: str) -> bool:
    """Whether a scratch folder is as good as new, which is quicker to check than to remake."""
    try:
        return os.lstat(folder).st_mode & 0o170777 == stat.S_IFDIR | 0o700 and not os.listdir(
            folder
        )
    except OSError:
        return False


def copy_tree(
    source: Path, target: Path, most_bytes: int, wanted: Callable[[Path], bool], *, follow: bool
) -> list[str]:
    """Copies regular files and folders over what is in `target`, and returns the files.

    With `follow`, a link is replaced by what it points at. Without, it stays a link.
    """
    files: list[str] = []
    pending = [(source, target, 0)]
    entries = 0
    while pending:
        origin, copy, depth = pending.pop()
        status = origin.stat(follow_symlinks=follow or not depth)
        most_bytes, entries = most_bytes - status.st_size, entries + 1
        if most_bytes < 0 or entries > MAX_FILES or depth > MAX_DEPTH:
            raise DataError(f"{source}: too large, too deep or too many files to copy for marking.")
        folder = stat.S_ISDIR(status.st_mode)
        if os.path.lexists(copy) and (copy.is_symlink() or not (folder and copy.is_dir())):
            remove_tree(str(copy))
        if folder:
            copy.mkdir(parents=True, exist_ok=True)
            inside = filter(wanted, origin.iterdir())
            pending += [(path, copy / path.name, depth + 1) for path in inside]
        elif stat.S_ISREG(status.st_mode) or stat.S_ISLNK(status.st_mode):
            files.append(shutil.copy2(origin, str(copy), follow_symlinks=follow))
    return files


class DataCopy:
    """A database's copy. Goldens that share its folder are left behind.

    With `names`, the actor file and the film file get those names in the copy.
    """

    def __init__(self, original: Path, folder: Path, names: tuple[str, ...]) -> None:
        self._original = original
        self._folder = folder
        self._names = names
        self._path = str(folder / (original.resolve().name or "data"))
        self._watched: list[str] = []
        self._state: object = None

    def _look(self) -> object:
        try:
            return [
                (s.st_ino, s.st_size, s.st_mtime_ns, s.st_mode) for s in map(os.stat, self._watched)
            ]
        except OSError:
            return "gone"

    def fresh(self) -> str:
        """The copy's path, after making it again if a run has touched it."""
        if self._look() != self._state:
            with reported("copy the database", self._original):
                remove_tree(str(self._folder))
                self._folder.mkdir(parents=True)
                self._watched = [self._path, *self._copy(Path(self._path))]
                self._state = self._look()
        return self._path

    def _copy(self, copy: Path) -> list[str]:
        if all((self._original / name).exists() for name in self._names):
            return copy_tree(self._original, copy, MAX_DATA_BYTES, is_data, follow=True)
        copy.mkdir()
        files = zip(_core.Films(self._original).files(), self._names, strict=True)
        return [shutil.copy2(file, str(copy / name)) for file, name in files]


def is_data(path: Path) -> bool:
    """Whether a file in a database's folder may be shown to a submission."""
    return path.suffix not in (*CASE_SUFFIXES, ".toml") and not path.name.startswith(".")
