"""Telling a student or tutor where a program looks for data that is not there."""

import os
import shlex
from collections.abc import Sequence

from sixdeg._wording import listed, printable

CRASHES_ALWAYS = "It crashes on every case, as it would with no data."
_MOST_SHOWN = 3


def advice(named: Sequence[str], data_paths: Sequence[str], sandboxed: bool) -> str:
    """What to do for a program that holds the paths `named`. Empty if they explain nothing."""
    offered = {os.path.normpath(path) for path in data_paths}
    unmet = [path for path in named if path not in offered]
    if not sandboxed:
        unmet = [path for path in named if path in offered and os.path.isabs(path)] or unmet
    if not unmet:
        return ""
    flags = []
    if not sandboxed and os.path.isabs(unmet[0]):
        flags.append("--sandbox")
    if unmet[0] not in offered:
        flags.append(f"--data-at {shlex.quote(unmet[0])}")
    return printable(
        f"It seems to look in {listed(unmet[:_MOST_SHOWN], 'or')}. "
        f"To put the data there, add {' '.join(flags)}."
    )
