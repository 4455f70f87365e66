"""Telling from its first lines how a network's file is laid out."""

import itertools
import re
from typing import NamedTuple

from sixdeg._reading import cells
from sixdeg._reading.table import HEADER_WITHIN, find_header, heading_key
from sixdeg._reading.text import TextFile
from sixdeg._wording import quoted

FORMATS = ("adjacency", "edges")
#: Between numbers, any punctuation separates, as in "1: 2, 3".
ANY_GAP = " \t,;:|"
WHITESPACE = " \t"

SAMPLE = 5000
ENDS = {
    "source": ["source", "src", "from", "from node id", "from id", "source id"],
    "target": ["target", "dst", "dest", "destination", "to", "to node id", "to id", "target id"],
}
_NUMBERED_END = re.compile(r"(node|id|nodeid|user|person|name|hero|actor|friend|vertex)(?:[12ab])")
_LIST_HEADING = re.compile(r"friends?|neighbou?rs?|adjacent|links|connections|adjacency(list)?")
_ONLY_NUMBERS = re.compile(r"[-+\d\s,;:|.\"eE]*\d[\s,;:|\"]*(#.*|\{.*)?")
_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)


class Layout(NamedTuple):
    """How to read the lines."""

    adjacency: bool
    separators: str
    #: The cells with an edge's two ends, if there are other cells to pass over.
    columns: tuple[int, int] | None
    #: How many lines at the top are titles and the header.
    skipped: int
    header: str = ""


def split(line: str, separators: str) -> list[str]:
    """A line's cells, without their quotes."""
    if " " not in separators:
        return cells.split(line, separators)
    found = re.findall(rf'"([^"]*)"|([^{re.escape(separators)}]+)', line)
    words = (quoted or bare for quoted, bare in found)
    return list(itertools.takewhile(lambda word: not word.startswith("#"), words))


def layout_of(file: TextFile, format: str | None) -> Layout:
    """The layout. Where cells could be neighbours or weights, `format` has to say which."""
    lines = file.start().split("\n")
    whole = len(lines) <= SAMPLE and sum(map(len, lines)) < 100_000
    lines = [
        line[:50_000] for line in lines[: SAMPLE if whole else min(SAMPLE, len(lines) - 1) or 1]
    ]
    rows = {n: line for n, line in enumerate(lines, 1) if line.strip(ANY_GAP)[:1] not in "#%"}
    if lines[0].startswith("%%MatrixMarket") and rows:
        return Layout(False, WHITESPACE, (0, 1), min(rows))
    top = [rows.get(number, "") for number in range(1, HEADER_WITHIN + 1)]
    if format != "adjacency" and (named := find_header(top, ENDS, list(ENDS))):
        places = named.places["source"], named.places["target"]
        return Layout(False, named.separator, places, named.line, rows[named.line])
    skipped, header = _preamble(rows)
    if skipped and not header:
        file.notes.append(f"{file.name}: took what is above line {skipped + 1} as a heading.")
    body = [line for number, line in rows.items() if number > skipped]
    separators = _separators(body)
    table = [[cell for cell in split(line, separators) if cell] for line in body]
    table = [row for row in table if row]
    if header and not format:
        format = "adjacency" if _LIST_HEADING.fullmatch(_heading_keys(header)[1]) else "edges"
    wide = any(len(row) > 2 for row in table)
    if (format or _format(file, table, whole)) == "adjacency":
        if not format and len(table[0]) == 1 and not table[0][0].isdigit():
            file.notes.append(f"{file.name}: took {quoted(table[0][0])} as a node, not a title.")
        return Layout(True, separators, None, skipped, header)
    if wide and not format:
        file.notes.append(f"{file.name}: took each line's first two cells as an edge.")
    return Layout(False, separators, (0, 1) if wide else None, skipped, header)


def _heading_keys(line: str) -> list[str]:
    separator = next((s for s in cells.SEPARATORS if s in line), WHITESPACE)
    return [*filter(None, map(heading_key, split(line, separator))), "", ""]


def _preamble(rows: dict[int, str]) -> tuple[int, str]:
    """How many lines come before the data, and the last of them if it is a known header."""
    for number, line in itertools.islice(rows.items(), HEADER_WITHIN):
        one, other, *_ = _heading_keys(line)
        numbered = _NUMBERED_END.fullmatch(one) and _NUMBERED_END.fullmatch(other)
        # People may really be called "user1" and "user2", but then they are on other lines too.
        cell = re.compile(re.escape(one[:-1]) + r"\W?[0-9ab]", re.IGNORECASE)
        alone = numbered and not any(cell.search(text) for text in rows.values() if text != line)
        listing = one in ("id", "node", "name", "user", "person") and _LIST_HEADING.fullmatch(other)
        if alone or listing or (one in ENDS["source"] and other in ENDS["target"]):
            return number, line
    wordy = [number for number, line in rows.items() if not _ONLY_NUMBERS.fullmatch(line)]
    leading = wordy == list(rows)[: len(wordy)] and len(wordy) < len(rows)
    return (wordy[-1] if wordy and leading and wordy[-1] <= HEADER_WITHIN else 0), ""


def _separators(lines: list[str]) -> str:
    if all(_ONLY_NUMBERS.fullmatch(line) for line in lines):
        # A decimal comma in a weight must not split it.
        return ";" if all(";" in line and "," in line for line in lines) else ANY_GAP
    for separator in "\t;|,":
        if sum(separator in line.partition("{")[0] for line in lines) * 2 >= len(lines):
            return separator
    return WHITESPACE + ":" * all(line.split()[0].endswith(":") for line in lines)


def _format(file: TextFile, rows: list[list[str]], whole: bool) -> str:
    if all(len(row) == 2 or (row[2:3] and row[2].startswith("{")) for row in rows):
        return "edges"
    if len(rows) == 1 or len({len(row) for row in rows}) > 1 or len(rows[0]) == 1:
        return "adjacency"
    # Every line has the same three or more cells: a regular graph, or edges with attributes.
    heads = {row[0] for row in rows}
    ends, extras = {row[1] for row in rows} | heads, {cell for row in rows for cell in row[2:]}
    numbers = all(map(_NUMBER.fullmatch, extras))
    if numbers and not all(map(str.isdigit, ends | extras)):
        return "edges"
    if len(heads) == len(rows) and (not numbers or not whole or extras <= heads):
        if not whole and len(extras) * 4 < len(rows):
            return "edges"
        return "adjacency"
    if len(heads) * 2 <= len(rows) and (len(rows) > 20 or not extras & ends):
        return "edges"
    raise file.error(
        f"every line has {len(rows[0])} cells, so those after the second could be neighbours or "
        "weights. Give --from adjacency or --from edges."
    )
