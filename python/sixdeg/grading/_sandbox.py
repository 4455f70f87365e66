"""Confining a command with bubblewrap."""

import functools
import itertools
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from sixdeg._errors import ArgumentError

_SYSTEM = (
    *("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/opt", "/nix/store"),
    *("/etc/alternatives", "/etc/ld.so.cache", "/etc/localtime", "/etc/passwd"),
)
_MEMORY_DISK_BYTES = str(64 << 20)
#: How many folders beside a suite are searched for other suites.
_MAX_FOLDERS = 10_000


class Sandbox:
    """No network, no other process, and only the listed parts of the file system.

    Args:
        secrets: Folders that stay out of sight even inside a visible one.
        extra: More paths to show, read-only.
        submissions: A class's folder. What holds it holds the roster and marks too, so of that
            only the files that the command names are shown.
    """

    def __init__(
        self, secrets: Iterable[Path], extra: Iterable[Path], submissions: Path | None = None
    ) -> None:
        bubblewrap = shutil.which("bwrap")
        if bubblewrap is None:
            raise ArgumentError(
                "--sandbox needs bubblewrap, which is for Linux only and is not on the PATH. "
                "Install it, as with `apt-get install bubblewrap`."
            )
        self._start = [bubblewrap, "--unshare-all", "--die-with-parent", "--cap-drop", "ALL"]
        self._start += ["--proc", "/proc", "--dev", "/dev"]
        for disk in ("/tmp", "/dev/shm"):
            self._start += ["--size", _MEMORY_DISK_BYTES, "--tmpfs", disk]
        self._secrets = sorted({path.resolve() for path in [*secrets, submissions] if path})
        wide = Path("/"), Path("/tmp"), Path.home(), Path.home() / ".local"
        self._too_wide = [folder.resolve() for folder in wide]
        self._too_wide += submissions.resolve().parents if submissions else ()
        self._suites_in = functools.cache(lambda folder: list(_suites_in(folder)))
        python = [sys.prefix, sys.base_prefix, str(Path(__file__).parents[1])]
        self._always = [*map(Path, [*_SYSTEM, *python]), *Path("/etc").glob("java*"), *extra]
        trial = subprocess.run([*self.walls([]), "/bin/sh", "-c", ":"], capture_output=True)
        if trial.returncode:
            reason = trial.stderr.decode(errors="replace").strip()
            raise ArgumentError(
                f"--sandbox cannot work here: {reason}. "
                "It needs bubblewrap 0.7 or later, and leave to make user namespaces."
            )

    def walls(self, visible: Sequence[Path]) -> list[str]:
        """The start of a command line that also shows `visible`."""
        shown = sorted({path.absolute() for path in [*self._always, *visible] if path.exists()})
        line, covers = self._start[:], []
        for path in shown:
            real = path.resolve()
            if real in self._secrets:
                raise ArgumentError(
                    f"{path}: the sandbox has to show this folder and hide the goldens in it. "
                    "Keep the program outside the suite."
                )
            line += ["--ro-bind", str(real), str(path)]
            inside = [secret for secret in self._secrets if secret.is_relative_to(real)]
            inside += self._suites_in(real) if inside else ()
            # Version control keeps its own copy of the goldens.
            inside.append(real / ".git")
            covers += [path / secret.relative_to(real) for secret in inside if secret.is_dir()]
        for cover in dict.fromkeys(covers):
            if not any(cover != other and cover.is_relative_to(other) for other in covers):
                line += ["--size", "4096", "--tmpfs", str(cover)]
        return line

    def needed_for(self, file: Path) -> Path:
        """What to show so that a program or script works: its folder, or the prefix above `bin`."""
        folder = file if file.is_dir() else file.parent
        if folder.name in ("bin", "shims") and folder.parent.resolve() not in self._too_wide:
            return folder.parent
        return file if folder.resolve() in self._too_wide else folder

    @staticmethod
    def around(walls: list[str], command: list[str], writable: list[str], data: str) -> list[str]:
        """A whole command line. It starts in the last writable folder."""
        binds = [part for path in writable for part in ("--bind", path, path)]
        binds += ["--ro-bind", data, data] if data else []
        sealed = ["--remount-ro", "/", "--remount-ro", "/dev"]
        return [*walls, *binds, *sealed, "--chdir", writable[-1], "--", *command]


def _suites_in(top: Path) -> Iterator[Path]:
    """The folders under one that hold a case with its golden."""
    for folder, inner, files in itertools.islice(os.walk(top), _MAX_FOLDERS):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        goldens = {f"{name[:-3]}.out" for name in files if name.endswith(".in")}
        if Path(folder) != top and not goldens.isdisjoint(files):
            yield Path(folder)
