"""AWS Lambda's Python runtimes, and which compiled libraries each can load."""

import sys
from pathlib import Path
from typing import NamedTuple

from sixdeg import _core
from sixdeg._errors import ArgumentError, SixdegError
from sixdeg._io.native import PORTABLE_WHEEL, Glibc, glibc_text, needs_of
from sixdeg._io.wording import listed, quoted

_AMAZON_LINUX_2 = (2, 26)
_AMAZON_LINUX_2023 = (2, 34)
_GLIBC_OF_PYTHON = {
    "3.10": _AMAZON_LINUX_2,
    "3.11": _AMAZON_LINUX_2,
    "3.12": _AMAZON_LINUX_2023,
    "3.13": _AMAZON_LINUX_2023,
    "3.14": _AMAZON_LINUX_2023,
}
#: Lambda's names for processors, and pip's.
_WHEEL_PROCESSORS = {"x86_64": "x86_64", "arm64": "aarch64"}
_MANYLINUX_2014 = 17


class Runtime(NamedTuple):
    """A version of Python, such as "3.13", on a processor and a C library."""

    version: str
    processor: str
    glibc: Glibc

    @property
    def name(self) -> str:
        """What Lambda calls it."""
        return f"python{self.version}"

    @property
    def is_this_python(self) -> bool:
        """Whether it has the version that is running."""
        return self.version == f"{sys.version_info.major}.{sys.version_info.minor}"

    def problem_with(self, library: Path) -> str:
        """Why it cannot load a compiled library; empty if it can."""
        needs = needs_of(library.read_bytes())
        if needs is None or needs.processor != self.processor:
            return f"is not for Linux on {self.processor}"
        if needs.glibc > self.glibc:
            return f"needs {glibc_text(needs.glibc)}, and {self.name} has {glibc_text(self.glibc)}"
        return ""

    def platforms(self) -> list[str]:
        """The tags of the wheels that it can load."""
        processor = _WHEEL_PROCESSORS[self.processor]
        _, newest = self.glibc
        tags = [f"manylinux_2_{minor}_{processor}" for minor in range(_MANYLINUX_2014, newest + 1)]
        return [f"manylinux2014_{processor}", *tags]


def choose_runtime(name: str | None, core: Path = Path(_core.__file__)) -> Runtime:
    """The runtime of that name, if it can load sixdeg's compiled core.

    With no name, it is the running Python's, or else the first that can load the core.
    """
    needs = needs_of(core.read_bytes())
    if needs is None or needs.processor not in _WHEEL_PROCESSORS:
        raise SixdegError("Lambda runs Linux, so make the zip on Linux, or in a container.")
    runtimes = [Runtime(one, needs.processor, glibc) for one, glibc in _GLIBC_OF_PYTHON.items()]
    able = [runtime for runtime in runtimes if not runtime.problem_with(core)]
    if name is None:
        own = [runtime for runtime in able if runtime.is_this_python]
        chosen = [*own, *able, runtimes[-1]][0]
    else:
        by_name = {runtime.name: runtime for runtime in runtimes}
        if name not in by_name:
            choices = listed(list(by_name), "or")
            raise ArgumentError(f"The runtime must be {choices}, not {quoted(name)}.")
        chosen = by_name[name]
    if problem := chosen.problem_with(core):
        remedy = f"Give --runtime {able[0].name}, or install" if able else "Install"
        raise SixdegError(f"This installation of sixdeg {problem}. {remedy} {PORTABLE_WHEEL}.")
    return chosen
