"""A zip for AWS Lambda: this package, the libraries that it needs, and the data."""

import importlib.metadata
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from sixdeg._errors import DataError, SixdegError
from sixdeg._io.system_errors import reported
from sixdeg._io.writing import replacing
from sixdeg.web._runtimes import Runtime, choose_runtime

#: Lambda's limit on a function, unzipped.
MAX_BYTES = 250 << 20
_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = ("fastapi", "mangum", "charset-normalizer")
_ENTRY = """\
from pathlib import Path

from sixdeg import Database, Network
from sixdeg.web import create_handler

here = Path(__file__).parent
lambda_handler = create_handler({})
"""


class Written(NamedTuple):
    """What a zip is for, its size unzipped, and whether its Python files are ready compiled."""

    runtime: Runtime
    size: int
    has_bytecode: bool


def write_zip(
    output: Path,
    data: Mapping[str, Path],
    opening: str,
    libraries: Sequence[str] = (),
    runtime_name: str | None = None,
) -> Written:
    """Writes the zip.

    Args:
        output: The zip.
        data: Each of the data's files, by its name in the zip.
        opening: A Python expression that opens the data in the folder `here`.
        libraries: Any others that opening the data needs.
        runtime_name: Such as "python3.13". See `choose_runtime` for the default.
    """
    runtime = choose_runtime(runtime_name)
    with tempfile.TemporaryDirectory(prefix="sixdeg-") as folder:
        top = Path(folder)
        with reported("gather the code", top):
            _add_libraries(top, [*_LIBRARIES, *libraries], runtime)
            shutil.copytree(_PACKAGE, top / "sixdeg", ignore=shutil.ignore_patterns("__pycache__"))
            (top / "lambda_function.py").write_text(_ENTRY.format(opening), encoding="utf-8")
        has_bytecode = _compile(top, runtime)
        files = {p.relative_to(top).as_posix(): p for p in top.rglob("*") if p.is_file()}
        files.update(data)
        size = sum(path.stat().st_size for path in files.values())
        if size > MAX_BYTES:
            raise DataError(
                f"{output}: the code and data pass Lambda's limit of {MAX_BYTES >> 20} MiB. "
                "Use less data, or a container image."
            )
        with replacing(output) as draft, zipfile.ZipFile(draft, "w") as archive:
            for name, path in sorted(files.items()):
                member = zipfile.ZipInfo(name)
                member.external_attr = 0o100644 << 16
                archive.writestr(member, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return Written(runtime, size, has_bytecode)


def _add_libraries(top: Path, names: list[str], runtime: Runtime) -> None:
    """Copies the installed libraries if the runtime can load them, and else fetches its own."""
    needed = _with_requirements(names, runtime)
    installed = [distribution for distribution in needed.values() if distribution]
    if runtime.is_this_python and len(installed) == len(needed):
        files = _files_of(installed)
        if not _first_problem(files.values(), runtime):
            for name, path in files.items():
                (top / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, top / name)
            return
    pins = [f"{name}=={found.version}" if found else name for name, found in needed.items()]
    _fetch(top, pins, runtime)
    if problem := _first_problem(top.rglob("*"), runtime):
        raise SixdegError(f"{problem}. Give a later --runtime.")


def _with_requirements(
    names: list[str], runtime: Runtime
) -> dict[str, importlib.metadata.Distribution | None]:
    """Some libraries and all that they need on the runtime. One that is not installed is `None`."""
    environment = {
        "extra": "",
        "python_version": runtime.version,
        "python_full_version": f"{runtime.version}.0",
    }
    found: dict[str, importlib.metadata.Distribution | None] = {}
    while names:
        name = canonicalize_name(names.pop())
        if name in found:
            continue
        try:
            found[name] = distribution = importlib.metadata.distribution(name)
        except importlib.metadata.PackageNotFoundError:
            found[name] = None
            continue
        for requirement in map(Requirement, distribution.requires or ()):
            if not requirement.marker or requirement.marker.evaluate(environment):
                names.append(requirement.name)
    return found


def _files_of(distributions: list[importlib.metadata.Distribution]) -> dict[str, Path]:
    files = {}
    for distribution in distributions:
        for file in distribution.files or ():
            path = Path(str(file.locate()))
            if ".." not in file.parts and path.suffix != ".pyc" and path.is_file():
                files[file.as_posix()] = path
    return files


def _first_problem(files: Iterable[Path], runtime: Runtime) -> str:
    """Why the runtime could not load one of the files; empty if it can load them all."""
    for path in files:
        if ".so" in path.suffixes and (problem := runtime.problem_with(path)):
            return f"{path.name} {problem}"
    return ""


def _fetch(top: Path, requirements: list[str], runtime: Runtime) -> None:
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--target", str(top)]
    command += ["--no-deps", "--no-compile", "--only-binary=:all:", "--implementation", "cp"]
    command += ["--python-version", runtime.version]
    for platform in runtime.platforms():
        command += ["--platform", platform]
    done = subprocess.run([*command, *requirements], capture_output=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        last_line = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise SixdegError(
            f"pip could not fetch the libraries for {runtime.name}: {last_line[:300]}. "
            f"Check the network, or run this under Python {runtime.version}."
        )
    shutil.rmtree(top / "bin", ignore_errors=True)


def _compile(top: Path, runtime: Runtime) -> bool:
    """Lambda's folder is read-only, so without bytecode each cold start would compile it all."""
    python = sys.executable if runtime.is_this_python else shutil.which(runtime.name)
    if python is None:
        return False
    command = [python, "-I", "-m", "compileall", "-qq", "--invalidation-mode", "unchecked-hash"]
    subprocess.run([*command, "-s", str(top), str(top)], capture_output=True)
    return (top / "__pycache__").exists()
