"""What a compiled library needs of the Linux that is to load it."""

import re
from typing import NamedTuple

#: A version of the GNU C library, such as (2, 34).
Glibc = tuple[int, int]

_ELF_SIGNATURE = b"\x7fELF"
#: The two bytes of an ELF header that name the processor, and what they mean.
_MACHINE = slice(18, 20)
_PROCESSORS = {b"\x3e\0": "x86_64", b"\xb7\0": "arm64"}
_VERSION_NAME = re.compile(rb"\0GLIBC_(\d+)\.(\d+)[\d.]*(?=\0)")

PORTABLE_WHEEL = "sixdeg's manylinux2014 wheel, from a release or from `tools/wheel`"


class Needs(NamedTuple):
    """The processor that a library is for, and the oldest C library that can load it."""

    processor: str
    glibc: Glibc


def needs_of(library: bytes) -> Needs | None:
    """What a library needs; `None` if it is not for Linux.

    A library holds the name of each version that it links to, such as "GLIBC_2.34".
    """
    if not library.startswith(_ELF_SIGNATURE):
        return None
    versions = [(int(major), int(minor)) for major, minor in _VERSION_NAME.findall(library)]
    processor = _PROCESSORS.get(library[_MACHINE], "another processor")
    return Needs(processor, max(versions, default=(2, 0)))


def glibc_text(version: Glibc) -> str:
    """A version for a message.

    >>> glibc_text((2, 34))
    'glibc 2.34'
    """
    major, minor = version
    return f"glibc {major}.{minor}"
