"""Programs that open the database at a fixed path: putting it there, and finding that path."""

import contextlib
import os
import re
import struct
from collections.abc import Sequence
from pathlib import Path

from sixdeg._io.stored import DATABASE_FILES
from sixdeg._io.system_errors import reported
from sixdeg.grading._suites.settings import MAX_STEPS_UP

_MAX_PROGRAM_BYTES = 64 << 20
_MOST_NAMED_FOLDERS = 8
# A whole C string, or a quoted one in a script, that is made like a path.
_PATH = re.compile(
    rb"""(?<![^\0"'])[\w./~+@\\:\x80-\xff-][\w ./~+@\\:()\x80-\xff-]{1,250}(?![^\0"'])"""
)
_NOT_A_DATA_FOLDER = re.compile(
    r"^/(usr/(include|lib|bin)|lib|lib64|bin|dev|proc|sys)/|\.(c|cc|cpp|h|hpp|tcc|so)$|::| /|/ "
    # The starter code names a folder for each byte order, and uses the machine's.
    r"|big-endian"
)


def link_data(scratch: str, data: str, data_paths: Sequence[str]) -> str:
    """Links the database into each relative path, and returns the folder that they start from.

    That folder lies deep enough in `scratch` for a path such as `../data` to stay inside it.
    """
    relative = [os.path.normpath(path) for path in data_paths if not os.path.isabs(path)]
    if not relative or not os.path.isdir(data):
        return scratch
    steps_up = max(path.split("/").count("..") for path in relative)
    start = os.path.join(scratch, *[".work"] * steps_up)
    files = os.listdir(data)
    with reported("put the database in place", Path(scratch)):
        os.makedirs(start, exist_ok=True)
        for path in relative:
            folder = os.path.normpath(os.path.join(start, path))
            # Folders are never made below a link, which would put them inside the database.
            if not set(files).isdisjoint(path.split("/")):
                continue
            os.makedirs(folder, exist_ok=True)
            for name in files:
                with contextlib.suppress(FileExistsError):
                    os.symlink(os.path.join(data, name), os.path.join(folder, name))
    return start


def folders_named_in(program: Path) -> list[str]:
    """The paths that are written into a program and could be of a database's folder."""
    try:
        if not program.is_file() or program.stat().st_size > _MAX_PROGRAM_BYTES:
            return []
        constants = _constants(program.read_bytes())
    except (OSError, struct.error):
        return []
    folders = []
    for match in _PATH.finditer(constants):
        path = os.fsdecode(match[0])
        if os.path.basename(path) in DATABASE_FILES:
            path = os.path.dirname(path)
        if (
            path.isprintable()
            and re.search(r"/\w|\w/", path)
            and not _NOT_A_DATA_FOLDER.search(path)
        ):
            folders.append(os.path.normpath(re.sub("/+", "/", path)))
    folders = [path for path in folders if path.split("/").count("..") <= MAX_STEPS_UP]
    return list(dict.fromkeys(folders))[:_MOST_NAMED_FOLDERS]


def _constants(program: bytes) -> bytes:
    """The `.rodata` of a 64-bit ELF file, which leaves out the paths of debugging information."""
    if not program.startswith(b"\x7fELF\x02\x01"):
        return program
    # In the file's header: where the table of sections is, and which section holds their names.
    (table,) = struct.unpack_from("<Q", program, 0x28)
    entry_size, count, names_index = struct.unpack_from("<HHH", program, 0x3A)
    if table > len(program) or names_index >= count:
        return b""
    # In each entry: the offset of its name, and after 20 other bytes its place and its size.
    sections = [
        struct.unpack_from("<I20xQQ", program, table + n * entry_size) for n in range(count)
    ]
    _, names_start, names_size = sections[names_index]
    names = program[names_start : names_start + names_size]
    for name, start, size in sections:
        if names.startswith(b".rodata\0", name):
            return program[start : start + size]
    return b""
