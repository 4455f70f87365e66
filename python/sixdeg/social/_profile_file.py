"""A file of people: `name,age,occupation,friend,...`, with or without a header."""

import re
from collections.abc import Iterable

from sixdeg import _core
from sixdeg._files import inert, undo_inert
from sixdeg._reading import cells
from sixdeg._reading.table import HEADER_WITHIN, Header, find_header, heading_key
from sixdeg._reading.text import TextFile
from sixdeg._wording import listed, quoted

_HEADINGS = {
    "name": ["name", "user", "user name", "full name", "person"],
    "age": ["age"],
    "occupation": ["occupation", "job", "profession"],
}
_FRIENDS = re.compile(r"(friend|connection|contact|knows|follows)s?(list|names?|\d+)?")
# No field holds this, so it can stand between cells once their quotes are off.
_BETWEEN = "\x1f"


def row_text(fields: Iterable[object]) -> str:
    """One line, in the form that `read_people` reads back."""
    texts = (inert(str(field)) for field in fields)
    return ",".join('"' + t.replace('"', '""') + '"' if "," in t or '"' in t else t for t in texts)


def read_people(file: TextFile) -> _core.Batch:
    """The file's rows. The core splits plain lines itself, and the others are made plain first."""
    top = [line[:50_000] for line in file.start().split("\n")[:HEADER_WITHIN]]
    header = find_header(top, _HEADINGS, list(_HEADINGS))
    separator = header.separator if header else _separator(top)
    places, batch = _places(header), _core.Batch()
    special = re.compile(rf"""(?m)"|(?:^|{re.escape(separator)})\s*'""")
    if unused := [
        c for n, c in enumerate(header.cells if header and places else ()) if c and n not in places
    ]:
        if all(place in (-1, *places[:3]) for place in places):
            raise file.error(
                f'no column is headed "friends". Rename {listed(list(map(quoted, unused)), "or")}, '
                "or remove it."
            )
        file.notes.append(f"{file.name}: passed over {listed(list(map(quoted, unused)))}.")
    skipped, heading = (header.line, top[header.line - 1]) if header else (0, "")
    for line, block in file.numbered_blocks(skipped, heading):
        if places or (('"' in block or "'" in block) and special.search(block)):
            rows = [""] * (block.count("\n") + 1)
            for number, row in cells.rows(block.split("\n"), separator, 0):
                if places:
                    row += [""] * (len(places) - len(row))
                    row = [row[at] for at in places if at >= 0] + row[len(places) :]
                rows[number] = _BETWEEN.join(map(undo_inert, row)).replace("\n", " ")
            batch.read("\n".join(rows), _BETWEEN, line)
        else:
            batch.read(block, separator, line)
    return batch


def _places(header: Header | None) -> list[int]:
    """Where each field is, with -1 for each column of no use; nothing if they are as usual."""
    if header is None:
        return []
    places = [header.places[column] for column in _HEADINGS]
    keys = [heading_key(cell) for cell in header.cells]
    friends = [
        place
        for place, key in enumerate(keys)
        if _FRIENDS.fullmatch(key) or (not key and place > max(places))
    ]
    places += friends
    return [] if places == list(range(len(keys))) else places + [-1] * (len(keys) - len(places))


def _separator(lines: list[str]) -> str:
    """The one that most often puts a number second."""

    def ages(separator: str) -> int:
        seconds = (cells.split(line, separator)[1:2] for line in lines)
        return sum(bool(second and second[0][:1].isdigit()) for second in seconds)

    return max(",\t;|", key=ages)
