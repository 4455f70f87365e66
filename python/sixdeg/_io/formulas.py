"""Keeping a spreadsheet from running a CSV cell as a formula."""

import re

_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def inert(cell: str) -> str:
    """A CSV cell that a spreadsheet will not run as a formula.

    >>> inert("=1+1"), inert("'=x"), inert("O'Hara")
    ("'=1+1", "''=x", "O'Hara")
    """
    return f"'{cell}" if _FORMULA.match(cell) else cell


def undo_inert(cell: str) -> str:
    """The inverse of `inert`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell
