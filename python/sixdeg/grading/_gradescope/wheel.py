"""The wheel that the autograder installs: one that the staff give, or this installation again."""

import base64
import hashlib
import importlib.metadata
import io
import zipfile
from pathlib import Path
from typing import NamedTuple

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg._io.native import PORTABLE_WHEEL, glibc_text, needs_of
from sixdeg._io.system_errors import reported
from sixdeg.grading._running.references import PACKAGE

#: Gradescope's default image is Ubuntu 22.04.
_GLIBC = (2, 35)
_PROCESSOR = "x86_64"
_TAG = "cp310-abi3-linux_x86_64"
_CORE = "sixdeg/_core.abi3.so"
_AUTOGRADER = "sixdeg/grading/_gradescope/autograder.py"


class Wheel(NamedTuple):
    """A wheel's file name, which pip reads, and its bytes."""

    name: str
    content: bytes


def given_wheel(path: Path) -> Wheel:
    """A wheel from a file, once it is clear that it will work on Gradescope."""
    with reported("read it", path):
        content = path.read_bytes()
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as wheel:
            wheel.getinfo(_AUTOGRADER)
            problem = _problem(wheel.read(_CORE))
    except (zipfile.BadZipFile, KeyError):
        problem = "is not a Linux wheel of a sixdeg that has `grade bundle`"
    if not problem and not (path.name.startswith("sixdeg-") and path.suffix == ".whl"):
        problem = "has been renamed, and pip needs a wheel's own name"
    if problem:
        raise DataError(f"{path} {problem}. Give {PORTABLE_WHEEL}.")
    return Wheel(path.name, content)


def installed_wheel() -> Wheel:
    """This installation as a wheel, if it will work on Gradescope."""
    if problem := _problem(Path(_core.__file__).read_bytes()):
        raise DataError(f"This installation of sixdeg {problem}. Give --wheel {PORTABLE_WHEEL}.")
    files = {}
    for path in sorted(PACKAGE.rglob("*")):
        if path.is_file() and path.suffix != ".pyc":
            files[path.relative_to(PACKAGE.parent).as_posix()] = path.read_bytes()
    release = f"sixdeg-{_core.__version__}"
    metadata = importlib.metadata.distribution("sixdeg").read_text("METADATA") or ""
    description = f"Wheel-Version: 1.0\nGenerator: sixdeg\nRoot-Is-Purelib: false\nTag: {_TAG}\n"
    files[f"{release}.dist-info/METADATA"] = metadata.encode()
    files[f"{release}.dist-info/WHEEL"] = description.encode()
    record = f"{release}.dist-info/RECORD"
    lines = [_record_line(name, content) for name, content in files.items()]
    files[record] = "".join([*lines, f"{record},,\n"]).encode()

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as wheel:
        for name, content in files.items():
            wheel.writestr(zipfile.ZipInfo(name), content)
    return Wheel(f"{release}-{_TAG}.whl", packed.getvalue())


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def _problem(core: bytes) -> str:
    """Why Gradescope could not load the compiled core; empty if it can."""
    needs = needs_of(core)
    if needs is None or needs.processor != _PROCESSOR:
        return f"is not for Linux on {_PROCESSOR}, which Gradescope runs"
    if needs.glibc > _GLIBC:
        return f"needs {glibc_text(needs.glibc)}, and Gradescope has {glibc_text(_GLIBC)}"
    return ""
