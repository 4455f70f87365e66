"""A file of people: `name,age,occupation,friend,...`, with or without a header."""

import functools
import re
from collections.abc import Iterable

from sixdeg import _core
from sixdeg._io.formulas import inert
from sixdeg._io.layout import Layout, feed, find_separator
from sixdeg._io.table import (
    Header,
    find_header,
    heading_key,
    layout_under,
    note_on_titles,
    top_lines,
)
from sixdeg._io.text import TextFile
from sixdeg._io.wording import listed, quoted

_HEADINGS = {
    "name": ["name", "user", "user name", "full name", "person"],
    "age": ["age"],
    "occupation": ["occupation", "job", "profession"],
}
_FRIENDS = re.compile(r"(friend|connection|contact|knows|follows)s?(list|names?|\d+)?")


def row_text(fields: Iterable[object]) -> str:
    """One line, in the form that `read_people` reads back."""
    texts = (inert(str(field)) for field in fields)
    return ",".join('"' + t.replace('"', '""') + '"' if "," in t or '"' in t else t for t in texts)


def read_people(file: TextFile) -> _core.Batch:
    """The file's rows."""
    top = top_lines(file)
    columns: list[int] = []
    width = 0
    if header := find_header(top, _HEADINGS, list(_HEADINGS)):
        layout = layout_under(header, top)
        note_on_titles(file, header.line, layout, top)
        columns = _columns(file, header)
        width = len(header.cells)
    else:
        lines = [line for line in top if line.strip(" \t;|,")]
        layout = Layout(find_separator(lines, _has_age) or find_separator(lines) or ",")
    batch = _core.Batch()
    feed(file, layout, functools.partial(batch.read, columns=columns, width=width))
    return batch


def _has_age(cells: list[str]) -> bool:
    return len(cells) > 1 and cells[1][:1].isdigit()


def _columns(file: TextFile, header: Header) -> list[int]:
    """The places of the name, the age, the occupation and the friends."""
    fields = [header.places[column] for column in _HEADINGS]
    friends = []
    unused = []
    for place, cell in enumerate(header.cells):
        key = heading_key(cell)
        if _FRIENDS.fullmatch(key) or (not key and place > max(fields)):
            friends.append(place)
        elif cell and place not in fields:
            unused.append(quoted(cell))
    if unused and not friends:
        raise file.error(
            f'no column is headed "friends". Rename {listed(unused, "or")}, or remove it.'
        )
    if unused:
        file.notes.append(f"{file.name}: passed over {listed(unused)}.")
    return fields + friends
