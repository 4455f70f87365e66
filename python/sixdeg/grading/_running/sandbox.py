"""Confining a command with bubblewrap."""

import functools
import itertools
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from sixdeg._errors import ArgumentError
from sixdeg._io.remedies import option
from sixdeg._io.system_errors import reported
from sixdeg.grading._running import references

_SYSTEM = (
    *("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/opt", "/nix/store"),
    *("/etc/alternatives", "/etc/ld.so.cache", "/etc/localtime", "/etc/passwd"),
)
_MEMORY_DISK_BYTES = 64 << 20
#: Ubuntu has this set to 1 from 24.04 on.
_APPARMOR_SWITCH = Path("/proc/sys/kernel/apparmor_restrict_unprivileged_userns")
#: How many folders beside a suite are searched for other suites.
_MAX_FOLDERS = 10_000
#: How many entries a folder may have, if the database has to be put among them.
_MAX_NEIGHBOURS = 1000


class _Mount(NamedTuple):
    """Bubblewrap's options that put something at a path."""

    path: Path
    options: list[str]


class View(NamedTuple):
    """What a command sees of the file system, apart from the folders of a single run."""

    #: The start of a command line.
    options: list[str]
    #: Where the database goes, beside its own path.
    data_paths: list[str]
    #: Folders in memory that become read-only once everything is in place.
    sealed: list[str]

    def command_line(
        self, command: list[str], start: str, writable: list[str], data: str = ""
    ) -> list[str]:
        """The whole command line for one run, which starts in the folder `start`."""
        line = self.options[:]
        if data:
            for path in [*self.data_paths, data]:
                line += ["--ro-bind", data, path]
        for path in writable:
            line += ["--bind", path, path]
        for path in self.sealed:
            line += ["--remount-ro", path]
        return [*line, "--chdir", start, "--", *command]


class Sandbox:
    """No network, no other process, and only the listed parts of the file system.

    Args:
        secrets: Folders that stay out of sight even inside a visible one.
        extra: More paths to show, read-only.
        search_path: The `PATH` that commands get, on which our own programs may lie.
        submissions: A class's folder. What holds it holds the roster and marks too, so of that
            only the files that the command names are shown.
    """

    def __init__(
        self,
        secrets: Iterable[Path],
        extra: Sequence[Path],
        search_path: str,
        submissions: Path | None = None,
    ) -> None:
        bubblewrap = shutil.which("bwrap")
        if bubblewrap is None:
            raise ArgumentError(
                f"{option('sandbox', True)} needs bubblewrap, "
                f"which is for Linux only and is not on the PATH. "
                "Install it, as with `apt-get install bubblewrap`."
            )
        self._start = [bubblewrap, "--unshare-all", "--die-with-parent", "--cap-drop", "ALL"]
        self._start += ["--proc", "/proc", "--dev", "/dev"]
        # Ubuntu 22.04 has bubblewrap 0.6.1, and `--size` came in 0.7.
        usage = subprocess.run([bubblewrap, "--help"], capture_output=True).stdout
        self._can_limit_disks = b"--size" in usage
        for disk in ("/tmp", "/dev/shm"):
            self._start += self._memory_disk(disk, _MEMORY_DISK_BYTES)
        self._secrets = sorted({_real(path) for path in [*secrets, submissions] if path})
        self._references = references.installed_copies(search_path)
        self._allows_references = any(_real(path) in self._references for path in extra)
        self._for_a_class = submissions is not None
        wide = Path("/"), Path("/tmp"), Path.home(), Path.home() / ".local"
        self._too_wide = [_real(folder) for folder in wide]
        if submissions:
            self._too_wide += _real(submissions).parents
        self._suites_in = functools.cache(lambda folder: list(_suites_in(folder)))
        self._always = [*map(Path, [*_SYSTEM, sys.prefix, sys.base_prefix]), *extra]
        self._always += Path("/etc").glob("java*")
        trial = self.view([]).command_line(["/bin/sh", "-c", ":"], "/", [])
        done = subprocess.run(trial, capture_output=True)
        if done.returncode:
            reason = done.stderr.decode(errors="replace").strip()
            raise ArgumentError(
                f"{option('sandbox', True)} cannot work here: {reason}. {_remedy()}"
            )

    def _memory_disk(self, path: str, size: int) -> list[str]:
        if self._can_limit_disks:
            return ["--size", str(size), "--tmpfs", path]
        return ["--tmpfs", path]

    def view(
        self,
        visible: Sequence[Path],
        data_paths: Sequence[str] = (),
        own_paths: Sequence[str] = (),
        words: Sequence[str] = (),
    ) -> View:
        """What a command sees: the system's folders and `visible`.

        Args:
            visible: What the staff's command needs.
            data_paths: Where staff want the database.
            own_paths: Where the program wants it. One that does not fit is passed over.
            words: The staff's command. Our own programs are hidden, unless it names them.
        """
        shows_references = self._allows_references or (
            bool(words)
            and references.are_named(words, self._references, for_a_class=self._for_a_class)
        )
        paths = [*self._always, *visible]
        if shows_references:
            paths.append(references.PACKAGE)
        shown = sorted({Path(os.path.abspath(path)) for path in paths if os.path.exists(path)})
        mounts = []
        covers = []
        for path in shown:
            mounts.append(_Mount(path, ["--ro-bind", str(_real(path)), str(path)]))
            covers += self._covers(path, [] if shows_references else self._references)
        places = _places(data_paths, own_paths, shown, [cover.path for cover in covers])
        rebuilt = _folders_to_rebuild(places, shown)
        mounts += [_rebuilt(folder, names) for folder, names in rebuilt.items()]
        # A mount hides what is below it, so outer ones go first. A cover goes over its path's bind.
        options = self._start[:]
        for mount in sorted([*mounts, *covers], key=lambda mount: mount.path.parts):
            options += mount.options
        return View(options, list(map(str, places)), ["/", "/dev", *map(str, rebuilt)])

    def _covers(self, shown: Path, programs: list[Path]) -> list[_Mount]:
        """Hides the secrets and the programs that are inside a visible folder."""
        real = _real(shown)
        if real in self._secrets:
            raise ArgumentError(
                f"{shown}: the sandbox has to show this folder and hide the goldens in it. "
                "Keep the program outside the suite."
            )
        hidden = [secret for secret in self._secrets if secret.is_relative_to(real)]
        if hidden:
            hidden += self._suites_in(real)
        hidden += [program for program in programs if program.is_relative_to(real)]
        # Version control keeps its own copy of the goldens.
        if os.path.isdir(real / ".git") and not os.path.islink(real / ".git"):
            hidden.append(real / ".git")
        covers = []
        for secret in dict.fromkeys(hidden):
            if any(other in secret.parents for other in hidden):
                continue
            path = shown / secret.relative_to(real)
            if os.path.isdir(secret):
                covers.append(_Mount(path, self._memory_disk(str(path), 4096)))
            elif os.path.isfile(secret):
                covers.append(_Mount(path, ["--ro-bind", os.devnull, str(path)]))
        return covers

    def needed_for(self, file: Path) -> Path:
        """What to show so that a program or script works: its folder, or the prefix above `bin`."""
        folder = file if os.path.isdir(file) and not os.path.islink(file) else file.parent
        if folder.name in ("bin", "shims") and _real(folder.parent) not in self._too_wide:
            return folder.parent
        return file if _real(folder) in self._too_wide else folder


def _remedy() -> str:
    """What to do about a bubblewrap that cannot start."""
    if os.path.isfile(_APPARMOR_SWITCH) and _APPARMOR_SWITCH.read_text().strip() == "1":
        return (
            "AppArmor keeps it from making user namespaces. Allow them with "
            "`sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0`."
        )
    return "It needs permission to make user namespaces. In Docker, give --privileged."


def _real(path: Path) -> Path:
    """Unlike `Path.resolve`, this does not fail on a loop of links."""
    return Path(os.path.realpath(path))


def _places(
    data_paths: Sequence[str], own_paths: Sequence[str], shown: list[Path], hidden: list[Path]
) -> list[Path]:
    """The absolute paths at which the database is mounted."""
    places: list[Path] = []
    for path in filter(os.path.isabs, [*data_paths, *own_paths]):
        place = Path(os.path.normpath(path))
        if place in places:
            continue
        if problem := _obstacle(place, shown, [*hidden, *places]):
            if path in data_paths:
                raise ArgumentError(f"{place}: the database cannot go there, since {problem}.")
        else:
            places.append(place)
    return places


def _obstacle(place: Path, shown: list[Path], taken: list[Path]) -> str:
    """Why the database cannot be mounted at a place; empty if it can."""
    if any(path.is_relative_to(place) for path in [*shown, Path("/tmp")]):
        return "the sandbox has to show what is in that folder"
    # Rebuilding a folder inside a hidden one would show it again.
    for path in [*taken, Path("/proc"), Path("/dev")]:
        if place.is_relative_to(path) or path.is_relative_to(place):
            return f"it overlaps {path}"
    for folder in _folders_to_rebuild([place], shown):
        if not (os.path.isdir(folder) and os.access(folder, os.R_OK)):
            return f"{folder} is not a folder that can be read"
        if len(os.listdir(folder)) > _MAX_NEIGHBOURS:
            return f"{folder} has too many entries. Make the empty folder {place}"
    return ""


def _folders_to_rebuild(places: list[Path], shown: list[Path]) -> dict[Path, set[str]]:
    """The read-only folders that need a new entry, with the names of those entries.

    If `/usr` is shown and has no `class`, the place `/usr/class/data` gives `{"/usr": {"class"}}`.
    """
    folders: dict[Path, set[str]] = {}
    for place in places:
        holders = [path for path in shown if place.is_relative_to(path)]
        if not holders:
            continue
        folder = holders[-1]
        for name in place.relative_to(folder).parts:
            if os.path.islink(folder / name) or not os.path.isdir(folder / name):
                folders.setdefault(folder, set()).add(name)
                break
            folder /= name
    return folders


def _rebuilt(folder: Path, new_names: set[str]) -> _Mount:
    """A folder in memory that holds the same entries as the real one, and can take more."""
    with reported("put the database in it", folder):
        entries = [path for path in sorted(folder.iterdir()) if path.name not in new_names]
    options = ["--tmpfs", str(folder)]
    for entry in entries:
        if entry.is_symlink():
            options += ["--symlink", os.readlink(entry), str(entry)]
        else:
            options += ["--ro-bind-try", str(entry), str(entry)]
    return _Mount(folder, options)


def _suites_in(top: Path) -> Iterator[Path]:
    """The folders under one that hold a case with its golden."""
    for folder, inner, files in itertools.islice(os.walk(top), _MAX_FOLDERS):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        stems = {os.path.splitext(name)[0] for name in files if name.endswith((".in", ".args"))}
        if Path(folder) != top and not {f"{stem}.out" for stem in stems}.isdisjoint(files):
            yield Path(folder)
