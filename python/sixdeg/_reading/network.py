"""An adjacency list or an edge list, and the file that names its nodes."""

import re
from collections.abc import Iterator

from sixdeg import _core
from sixdeg._reading import cells
from sixdeg._reading.network_layout import layout_of, split
from sixdeg._reading.table import HEADER_WITHIN, Table, find_header
from sixdeg._reading.text import TextFile
from sixdeg._wording import quoted

NAME_HEADINGS = {"id": ["id", "node", "node id", "user id"], "name": ["name", "label", "title"]}
_ID_AND_NAME = re.compile(r'\s*("[^"]*"|[^\s,;|]+) *(.*)')
# No id holds this, so it can stand between cells once their quotes are off.
_BETWEEN = "\x1f"


def read_network(file: TextFile, names: TextFile | None, format: str | None) -> _core.Graph:
    """Reads both files."""
    layout = layout_of(file, format)
    loader = _core.NetworkLoader(layout.adjacency, layout.columns)
    with file.placing():
        for line, block in file.numbered_blocks(layout.skipped, layout.header):
            if '"' in block:
                rows = (
                    ""
                    if text.lstrip()[:1] in "#%"
                    else _BETWEEN.join(split(text, layout.separators))
                    for text in block.split("\n")
                )
                loader.read("\n".join(rows), _BETWEEN, line)
            else:
                spaced = block if block.isascii() else block.replace("\xa0", " ")
                loader.read(spaced, layout.separators, line)
    if not loader.counts()[0]:
        raise file.error("there is no node in it.")
    if names:
        _read_names(names, loader)
    return loader.finish()


def _read_names(file: TextFile, loader: _core.NetworkLoader) -> None:
    if find_header(file.start().split("\n")[:HEADER_WITHIN], NAME_HEADINGS, ["id", "name"]):
        records = Table(file, NAME_HEADINGS, ["id", "name"]).records()
        rows = ((line, id, name) for line, (id, name), _, _ in records)
    else:
        lines = enumerate(file.lines(), 1)
        rows = (
            (n, *reading) for n, text in lines if text[:1] != "#" for reading in _readings(text)
        )
    for line, id, name in rows:
        if not loader.name(id, name):
            raise file.error(f"{quoted(id)} has another name already. Keep one.", line)
    nodes, named = loader.counts()
    if not named:
        raise file.error("none of its ids is in the network. A line is an id, then a name.")
    if named < nodes:
        file.notes.append(f"{file.name}: {nodes - named:,} of {nodes:,} nodes go by their ids.")


def _readings(line: str) -> Iterator[tuple[str, str]]:
    """A line as an id and a name. Of `5 Lee, Al` and `a b,Ann`, the id that exists decides."""
    match = _ID_AND_NAME.match(line)
    spaced = match and not match[2].startswith(tuple(cells.SEPARATORS))
    if match and spaced:
        yield match[1].strip('"'), [*cells.split(match[2].rstrip("\t,;| "), "\t"), ""][0]
    separator = min(cells.SEPARATORS, key=(line + cells.SEPARATORS).index)
    id, name, *_ = *cells.split(line, separator), "", ""
    if name:
        yield id, name
