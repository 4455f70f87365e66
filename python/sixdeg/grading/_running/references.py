"""Where sixdeg's own course programs are, so that the sandbox can keep them from a submission."""

import os
import re
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from sixdeg.grading._suites.case import REFERENCES

PACKAGE = Path(__file__).resolve().parents[2]
SCRIPTS = (*REFERENCES, "sixdeg")

_SCRIPT_IN_SHELL = re.compile(rf"(?<![\w./-])({'|'.join(SCRIPTS)})(?![\w/-])")
_INSTALLED = ("lib*/python*/*-packages/sixdeg", "lib/python3/dist-packages/sixdeg")
_UNDER_OPT = ("*/lib*/python*/site-packages/sixdeg", "*/venvs/*/lib*/python*/site-packages/sixdeg")


def installed_copies(search_path: str) -> list[Path]:
    """This package and its commands, and any other copy of them in the usual places."""
    found = [PACKAGE]
    folders = [Path(folder) for folder in search_path.split(os.pathsep) if os.path.isabs(folder)]
    folders.append(Path(sysconfig.get_path("scripts")))
    for folder in folders:
        found += [folder / name for name in SCRIPTS if os.path.isfile(folder / name)]
    prefixes = {*map(Path, (sys.prefix, sys.base_prefix, "/usr", "/usr/local"))}
    prefixes.update(folder.parent for folder in folders)
    for prefix in prefixes:
        for pattern in _INSTALLED:
            found += prefix.glob(pattern)
    for pattern in _UNDER_OPT:
        found += Path("/opt").glob(pattern)
    return sorted({Path(os.path.realpath(path)) for path in found})


def are_named(words: Sequence[str], copies: Sequence[Path], *, for_a_class: bool) -> bool:
    """Whether the staff's command asks for our own programs.

    In a class, a bare `six-degrees` among the arguments is taken for the student's program.
    """
    if words[0] in SCRIPTS:
        return True
    for before, word in zip(["", *words], words, strict=False):
        if os.path.isabs(word) and Path(os.path.realpath(word)) in copies:
            return True
        if before == "-m" and word.partition(".")[0] == "sixdeg":
            return True
        if not for_a_class and _SCRIPT_IN_SHELL.search(word):
            return True
    return False
