"""A zip for AWS Lambda: this package, what it needs as installed here, and the data."""

import importlib.metadata
import py_compile
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from packaging.requirements import Requirement

from sixdeg._errors import DataError, SixdegError
from sixdeg._io.writing import replacing

#: Lambda's limit on a function, unzipped.
MAX_BYTES = 250 << 20
_PACKAGE = Path(__file__).parents[1]
_ENTRY = """\
from pathlib import Path

from sixdeg import Database, Network
from sixdeg.web import create_handler

here = Path(__file__).parent
lambda_handler = create_handler({})
"""


def _installed(names: list[str]) -> Iterator[tuple[str, Path]]:
    """The files of some distributions and of all that they need."""
    seen = set()
    while names:
        distribution = importlib.metadata.distribution(names.pop())
        if distribution.name not in seen:
            seen.add(distribution.name)
            needs = map(Requirement, distribution.requires or ())
            names += [n.name for n in needs if not n.marker or n.marker.evaluate({"extra": ""})]
            for file in distribution.files or ():
                if ".." not in file.parts:
                    yield file.as_posix(), Path(str(file.locate()))


def write_bundle(
    output: Path, data: Mapping[str, Path], opening: str, packages: Sequence[str] = ()
) -> int:
    """Writes the zip, and returns its size unzipped.

    Args:
        output: The zip.
        data: Each of the data's files, by its name in the zip.
        opening: A Python expression that opens the data in the folder `here`.
        packages: Any others that opening the data needs.
    """
    if sys.platform != "linux":
        raise SixdegError("Lambda runs Linux, so make the zip on Linux, or in a container.")
    files = dict(_installed(["fastapi", "mangum", "charset-normalizer", *packages]))
    files |= {f"sixdeg/{p.relative_to(_PACKAGE).as_posix()}": p for p in _PACKAGE.rglob("*")}
    files = {name: path for name, path in files.items() if path.is_file() and path.suffix != ".pyc"}
    with (
        tempfile.TemporaryDirectory() as folder,
        replacing(output) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as bundle,
    ):
        entry = files["lambda_function.py"] = Path(folder, "lambda_function.py")
        entry.write_text(_ENTRY.format(opening), encoding="utf-8")
        size = 0
        for name, path in _with_bytecode(files | dict(data), Path(folder, "compiled")):
            size += path.stat().st_size
            if size > MAX_BYTES:
                raise DataError(
                    f"{output}: the code and data pass Lambda's limit of {MAX_BYTES >> 20} MiB. "
                    "Use less data, or a container image."
                )
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16
            bundle.writestr(member, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return size


def _with_bytecode(files: Mapping[str, Path], spare: Path) -> Iterator[tuple[str, Path]]:
    """Lambda's folder is read-only, so without these every cold start would compile them."""
    trusted = py_compile.PycInvalidationMode.UNCHECKED_HASH
    for name, path in sorted(files.items()):
        yield name, path
        if name.endswith(".py") and py_compile.compile(
            str(path), str(spare), name, invalidation_mode=trusted, quiet=2
        ):
            folder, stem = Path(name).parent, Path(name).stem
            yield f"{folder / '__pycache__' / stem}.{sys.implementation.cache_tag}.pyc", spare
