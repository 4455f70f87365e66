"""Confining a command with bubblewrap."""

import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from sixdeg._errors import ArgumentError

_SYSTEM = (
    *("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/opt", "/nix/store"),
    *("/etc/alternatives", "/etc/ld.so.cache", "/etc/localtime", "/etc/passwd"),
)
_MEMORY_DISK_BYTES = str(64 << 20)


class Sandbox:
    """No network, no other process, and only the listed parts of the file system.

    Args:
        secrets: Folders that stay out of sight even inside a visible one.
        extra: More paths to show, read-only.
    """

    def __init__(self, secrets: Iterable[Path], extra: Iterable[Path]) -> None:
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
        self._secrets = sorted({path.resolve() for path in secrets})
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
            # Version control keeps its own copy of the goldens.
            inside = [s for s in [*self._secrets, real / ".git"] if s.is_relative_to(real)]
            covers += [path / secret.relative_to(real) for secret in inside if secret.is_dir()]
        for cover in dict.fromkeys(covers):
            if not any(cover != other and cover.is_relative_to(other) for other in covers):
                line += ["--size", "4096", "--tmpfs", str(cover)]
        return line

    @staticmethod
    def around(walls: list[str], command: list[str], writable: list[str], data: str) -> list[str]:
        """A whole command line. It starts in the last writable folder."""
        binds = [part for path in writable for part in ("--bind", path, path)]
        binds += ["--ro-bind", data, data] if data else []
        sealed = ["--remount-ro", "/", "--remount-ro", "/dev"]
        return [*walls, *binds, *sealed, "--chdir", writable[-1], "--", *command]


def needed_for(file: Path) -> Path:
    """What to show so that a program or script works: its folder, or the prefix above `bin`."""
    folder = file if file.is_dir() else file.parent
    too_wide = (Path("/"), Path("/tmp"), Path.home(), Path.home() / ".local")
    if folder.name in ("bin", "shims") and folder.parent not in too_wide:
        return folder.parent
    return file if folder in too_wide else folder
