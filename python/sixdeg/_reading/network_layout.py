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
ANY_GAP = " \t,;:|[]()"
WHITESPACE = " \t"

SAMPLE = 5000
ENDS = {
    "source": [
        "source",
        "src",
        "from",
        "from node id",
        "from id",
        "source id",
        "follower",
        "user id",
    ],
    "target": [
        "target",
        "dst",
        "dest",
        "destination",
        "to",
        "to node id",
        "to id",
        "target id",
        "followee",
        "followed",
        "friend id",
    ],
}
_NUMBERED_END = re.compile(r"(node|id|nodeid|user|person|name|hero|actor|friend|vertex)(?:[12ab])")
_LIST_HEADING = re.compile(r"friends?|neighbou?rs?|adjacent|links|connections|adjacency(list)?")
_ONLY_NUMBERS = re.compile(r"(?=\D*\d)[-+\d\s,;:|.\"eE\[\]()]*+(#.*|\{.*)?")
_NO_DATA = re.compile(r"[\s,;:|]*+([#%]|$)")
_ARROWS = ("->", "-->", "<->", "--", "=>", "-", "\u2192")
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
    if len(separators) == 1:
        return cells.split(line, separators)
    quotes = "" if '"' in separators else '"([^"]*)"|'
    words = (
        m[m.lastindex or 0].strip()
        for m in re.finditer(rf"{quotes}[^{re.escape(separators)}]+", line)
    )
    if " " not in separators:
        return list(words)
    return list(itertools.takewhile(lambda word: not word.startswith("#"), words))


def layout_of(file: TextFile, format: str | None) -> Layout:
    """The layout. Where cells could be neighbours or weights, `format` has to say which."""
    lines = file.start().split("\n")
    whole = len(lines) <= SAMPLE and sum(map(len, lines)) < 100_000
    lines = lines[: SAMPLE if whole else min(SAMPLE, len(lines) - 1) or 1]
    rows = {n: line[:50_000] for n, line in enumerate(lines, 1) if not _NO_DATA.match(line)}
    if lines[0].startswith("%%MatrixMarket") and rows:
        return Layout(False, WHITESPACE, (0, 1), min(rows))
    top = [rows.get(number, "") for number in range(1, HEADER_WITHIN + 1)]
    if format != "adjacency" and (named := find_header(top, ENDS, list(ENDS))):
        places = named.places["source"], named.places["target"]
        return Layout(False, named.separator, places, named.line, rows[named.line])
    if separator := _after_an_index(list(rows.values())):
        return Layout(False, separator, (1, 2), min(rows))
    skipped, header = _preamble(rows)
    if skipped and not header:
        file.notes.append(f"{file.name}: took what is above line {skipped + 1} as a heading.")
    body = [line for number, line in rows.items() if number > skipped]
    listing = bool(header and _LIST_HEADING.fullmatch(_heading_keys(header)[1]))
    separators = _separators(body)
    table = _table(body, separators)
    if format != "edges" and _has_lists_in_cells(table, listing):
        return Layout(True, separators + ',;"', None, skipped, header)
    if any(len(row) > 2 and row[1] in _ARROWS for row in table):
        raise file.error("a line is ids with spaces or commas between. Remove the arrows.")
    if header and not format:
        format = "adjacency" if listing else "edges"
    headings = len(_heading_keys(rows[skipped])) - 2 if skipped else 0
    if (format or _format(file, table, headings)) == "adjacency":
        if not format and len(table[0]) == 1 and not table[0][0].isdigit():
            file.notes.append(f"{file.name}: took {quoted(table[0][0])} as a node, not a title.")
        return Layout(True, separators, None, skipped, header)
    wide = any(len(row) > 2 for row in table)
    if wide and not format:
        file.notes.append(f"{file.name}: took each line's first two cells as an edge.")
    return Layout(False, separators, (0, 1) if wide else None, skipped, header)


def _table(lines: list[str], separators: str) -> list[list[str]]:
    rows = ([cell for cell in split(line, separators) if cell] for line in lines)
    return [row for row in rows if row]


def _after_an_index(lines: list[str]) -> str | None:
    """The separator, if the first column is a data frame's row numbers under an empty heading."""
    for separator in cells.SEPARATORS if len(lines) > 1 else ():
        head, *body = (cells.split(line, separator) for line in lines[:HEADER_WITHIN])
        firsts = [row[0] for row in body]
        counting = ([str(n + start) for n in range(len(body))] for start in (0, 1))
        if len(head) > 2 and not head[0] and all(head[1:3]) and firsts in counting:
            return separator
    return None


def _has_lists_in_cells(rows: list[list[str]], listing: bool) -> bool:
    """Whether a cell such as "Bo,Cy" is two neighbours, and not one name like "Lee, Al"."""
    heads = {row[0] for row in rows}
    lists = [row[1] for row in rows if len(row) == 2 and re.search("[,;]", row[1])]
    if not lists or any(re.search("[,;]", head) for head in heads):
        return False
    return listing or any(
        name.strip() in heads for cell in lists for name in re.split("[,;]", cell)
    )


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
    if not wordy or wordy != list(rows)[: len(wordy)] or wordy[-1] > HEADER_WITHIN:
        return 0, ""
    ids = {cell for n, line in rows.items() if n > wordy[-1] for cell in split(line, ANY_GAP)}
    last = split(rows[wordy[-1]], ANY_GAP)
    # A line such as "Ann 1" above "1 2" is an edge.
    return (wordy[-1] if ids and not (len(last) == 2 and ids & {*last}) else 0), ""


def _separators(lines: list[str]) -> str:
    if all(_ONLY_NUMBERS.fullmatch(line) for line in lines):
        # A decimal comma in a weight must not split it.
        decimals = all(";" in line for line in lines) and any("," in line for line in lines)
        return ";" if decimals else ANY_GAP
    listed = all(re.match(r"[^\t,;|:]+:(\s|$)", line) for line in lines)
    for separator in "\t;|,":
        count = sum(separator in line.partition("{")[0] for line in lines)
        if count * 2 >= len(lines) or (listed and count):
            return separator + ":" * listed
    return WHITESPACE + ":" * listed


def _format(file: TextFile, rows: list[list[str]], headings: int) -> str:
    """Whether the cells after the second are neighbours, or something about an edge."""
    if all(len(row) == 2 or (row[2:3] and row[2].startswith("{")) for row in rows):
        return "edges"
    heads, width = {row[0] for row in rows}, max(map(len, rows))
    ends = {row[1] for row in rows if row[1:]} | heads
    extras = {cell for row in rows for cell in row[2:]}
    if not extras or any(len(row) == 1 for row in rows):
        return "adjacency"
    if all(map(str.isdigit, ends)):
        of_another_kind = not all(map(str.isdigit, extras))
    else:
        of_another_kind = all(map(_NUMBER.fullmatch, extras)) and not extras & ends
    if of_another_kind or headings == width:
        return "edges"
    if len(rows) == 1 or sum(len(row) == width for row in rows) * 10 < len(rows) * 9:
        return "adjacency"
    # Nearly every line has the same cells: a regular graph, or edges with attributes.
    if len(heads) == len(rows) and extras <= heads:
        if len(extras) * 4 >= len(rows):
            return "adjacency"
    elif len(heads) * 2 <= len(rows) and (len(rows) > 20 or not extras & ends):
        return "edges"
    raise file.error(
        f"the lines have {width} cells, so those after the second could be neighbours or "
        "weights. Give --from adjacency or --from edges."
    )
