"""Edges that are in memory: a table, an array, or any iterable of pairs."""

import itertools
import numbers
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from sixdeg import _core
from sixdeg._errors import ArgumentError
from sixdeg._io.frames import BLOCK, Frame, frame_of
from sixdeg._io.networks.frame_ends import ends_of
from sixdeg._io.networks.graphs import refuse_other_graphs
from sixdeg._io.networks.headers import named_ends


def read_edges(
    edges: object, columns: Mapping[str, str], is_directed: bool, notes: list[str]
) -> _core.NetworkLoader:
    """Reads the edges, and says in `notes` what was ignored."""
    refuse_other_graphs(edges)
    loader = _core.NetworkLoader()
    if frame := frame_of(edges):
        if is_directed:
            _refuse_two_way_edges(frame)
        _read_frame(loader, frame, columns, notes)
    elif isinstance(edges, str | bytes) or not isinstance(edges, Iterable):
        raise ArgumentError(
            "edges must be a table or an iterable of pairs. For a file, use Network(path)."
        )
    elif columns:
        raise ArgumentError("columns is for a table or an array, and these edges are neither.")
    else:
        _read_rows(loader, edges, notes)
    return loader


def _refuse_two_way_edges(frame: Frame) -> None:
    """Gephi's tables say of each edge whether it has a direction."""
    for column in frame.columns:
        cells = column.cells(0, frame.length) if column.heading.lower() == "type" else []
        if any(word in cells for word in ("Undirected", "undirected", "Mutual", "mutual")):
            raise ArgumentError(
                f'The column "{column.heading}" says that some edges go both ways. Leave out '
                "directed, or give the file to Network, or drop the column to make them one-way."
            )


def _read_frame(
    loader: _core.NetworkLoader, frame: Frame, columns: Mapping[str, str], notes: list[str]
) -> None:
    ends = ends_of(frame, columns, notes)
    sources, targets = (column.integers() for column in ends)
    if sources is not None and targets is not None:
        for start in range(0, frame.length, BLOCK):
            parts = (array[start : start + BLOCK] for array in (sources, targets))
            loader.add_integer_edges(*(part.astype("int64").tobytes() for part in parts))
        return
    count, refused = loader.add_pairs(frame.rows(ends))
    for row in refused:
        if any(map(_is_missing, row)):
            remedy = "Drop the rows that lack an end."
        else:
            remedy = "An id is a whole number, or text of up to 4,000 bytes. Convert the columns."
        raise ArgumentError(f"Row {count + 1:,} of the table, {row!r:.80}, is no edge. {remedy}")


def _is_missing(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    return cell is None or (isinstance(cell, float) and cell != cell)


def _read_rows(loader: _core.NetworkLoader, edges: Iterable[Any], notes: list[str]) -> None:
    """The core takes plain pairs itself, and hands back any other row."""
    rows = _by_their_fields(iter(edges), notes)
    number = 0
    first_with_more = None
    while True:
        count, others = loader.add_pairs(rows)
        if not others:
            break
        number += count + 1
        cells = _cells(others[0])
        is_pair = len(cells) >= 2 and all(_is_attribute(one, cells[:2]) for one in cells[2:])
        if not is_pair or loader.add_pairs(iter([cells[:2]]))[1]:
            raise ArgumentError(
                f"Edge {number} must be two names, not {others[0]!r:.80}. {_remedy(edges, cells)}"
            )
        if len(cells) > 2:
            first_with_more = first_with_more or number
    if first_with_more:
        notes.append(f"Ignored what follows the two ends, from edge {first_with_more:,} on.")


def _by_their_fields(rows: Iterator[Any], notes: list[str]) -> Iterator[Any]:
    """Named tuples, such as a data frame's, say which of their fields are the ends."""
    first = list(itertools.islice(rows, 1))
    rows = itertools.chain(first, rows)
    fields = list(getattr(first[0], "_fields", ())) if first else []
    places = named_ends(fields)
    if places is None:
        return rows
    if len(fields) > 2:
        notes.append(f"Took the fields {fields[places[0]]} and {fields[places[1]]} as the ends.")
    return (
        tuple(row[place] for place in places) if len(row) == len(fields) else row for row in rows
    )


def _cells(row: object) -> list[object]:
    if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
        return []
    try:
        return list(itertools.islice(row, 100))
    except TypeError:
        return []


def _is_attribute(cell: object, ends: list[object]) -> bool:
    """Whether something after an edge's ends is a weight or the like, and cannot be a third id."""
    if isinstance(cell, numbers.Integral):
        return all(isinstance(end, str) for end in ends)
    return isinstance(cell, numbers.Real | Mapping)


def _remedy(edges: object, cells: list[object]) -> str:
    if isinstance(edges, Mapping):
        return (
            "For a dict of neighbours, pass ((a, b) for a in edges for b in edges[a]). "
            "For a dict of two columns, pass zip(*edges.values())."
        )
    if len(cells) > 2:
        return "If the first two are its ends, pass (edge[:2] for edge in edges)."
    return "A name is text or a whole number. For other nodes, use Network.from_networkx."
