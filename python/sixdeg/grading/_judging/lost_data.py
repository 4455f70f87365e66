"""Telling a student or tutor where a program looks for data that is not there."""

import os
from collections.abc import Sequence

from sixdeg._io.wording import listed, printable

KEEPS_CRASHING = "It crashes on nearly every case, as it would with no data."
_MOST_SHOWN = 3


def advice(
    named: Sequence[str], data_paths: Sequence[str], *, sandbox: bool, own_paths: bool
) -> str:
    """What to do for a program that holds the paths `named`. Empty if they explain nothing."""
    offered = {os.path.normpath(path) for path in data_paths}
    unmet = []
    flags = set()
    for path in named:
        needed = set()
        if os.path.isabs(path) and not sandbox:
            needed.add("--sandbox")
        if path not in offered and not own_paths:
            needed.add("--own-paths")
        if needed:
            unmet.append(path)
            flags |= needed
    if not unmet:
        return ""
    return printable(
        f"It seems to look in {listed(unmet[:_MOST_SHOWN], 'or')}. "
        f"To put the data there, add {listed(sorted(flags, reverse=True))}."
    )


def advice_to_student(named: Sequence[str], data_paths: Sequence[str]) -> str:
    """The same, for one who can change the program but not how it is marked."""
    offered = {os.path.normpath(path) for path in data_paths}
    unmet = [path for path in named if path not in offered]
    if not unmet:
        return ""
    return printable(
        f"It seems to look in {listed(unmet[:_MOST_SHOWN], 'or')}. "
        "Open the data where the assignment says that it is."
    )
