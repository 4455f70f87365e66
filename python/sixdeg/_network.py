"""A plain network: people who are linked directly, with no films between."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self

from sixdeg import _arguments, _core
from sixdeg._arguments import PathLike
from sixdeg._errors import ArgumentError, DataError
from sixdeg._files import holds_store, rereadable
from sixdeg._graph import Graph
from sixdeg._io.layout import Given
from sixdeg._io.networks.headers import ENDS
from sixdeg._io.networks.plan import FORMATS
from sixdeg._io.networks.read import read_network
from sixdeg._io.text import TextFile


class Network(Graph[_core.Graph]):
    """An undirected graph, held in memory, that answers the same queries as a `Database`.

    Give a node by its name or by its id, as text or a number. A name that several nodes share
    becomes `name (#id)` for each. One that came from a file pickles as its path.

    >>> print(Network.from_edges([("Ann", "Bo"), ("Bo", "Cy")]).chain("Ann", "Cy"))
    Ann is linked to Bo.
    Bo is linked to Cy.

    Args:
        path: A network's file, or a social store.
        names: A file with an id and a name on each line.
        format: "adjacency", "edges", "matrix" or "metis", if the file does not show which.
        encoding: The files' encoding, if it cannot be told.
        separator: What is between cells: one mark, "tab" or "space".
        no_header: Whether the first line is data, whatever it looks like.
        columns: The columns of an edge's ends, by heading or by number from 1, as in
            `{"source": "caller", "target": 3}`.

    Attributes:
        notes: How anything unusual about the files was read.
    """

    def __init__(
        self,
        path: PathLike,
        names: PathLike | None = None,
        *,
        format: str | None = None,
        encoding: str | None = None,
        separator: str | None = None,
        no_header: bool = False,
        columns: Mapping[str, str | int] | None = None,
    ) -> None:
        place = _arguments.path(path)
        if format is not None:
            _arguments.choice(format, "format", FORMATS)
        layout = Given.checked(separator, no_header, columns, list(ENDS))
        if columns and format not in (None, "edges"):
            raise ArgumentError(f"Columns are the ends of edges, and cannot go with {format}.")
        files: list[TextFile] = []
        notice = None
        if holds_store(place):
            if names is not None:
                raise ArgumentError("A social store has its own names. Leave out the names file.")
            core, notice = _core.read_friendships(place)
        else:
            with ExitStack() as stack:
                for given in [place] if names is None else [place, _arguments.path(names, "names")]:
                    files.append(TextFile(stack.enter_context(rereadable(given)), encoding))
                    files[-1].name = TextFile(given).name
                core = read_network(files[0], files[1] if names else None, format, layout)
        super().__init__(core)
        self.notes = [note for file in files for note in file.notes]
        if notice:
            self.notes.append(notice)
        settled = {"separator": separator, "no_header": no_header, "columns": layout.columns}
        #: The files, and the arguments that open them again.
        self._origin: tuple[Path, Path | None, str | None, str | None, dict[str, Any]] | None = (
            place.absolute(),
            None if names is None else _arguments.path(names).absolute(),
            format,
            encoding,
            {name: value for name, value in settled.items() if value},
        )

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[str | int]]) -> Self:
        """A network of pairs of names or numbers. Each node's links keep the order given."""
        if not isinstance(edges, Iterable):
            raise ArgumentError("edges must be an iterable of pairs.")
        return cls._from_rows(edges, adjacency=False)

    @classmethod
    def _from_rows(cls, rows: Iterable[Sequence[str | int]], adjacency: bool) -> Self:
        loader = _core.NetworkLoader()
        for number, row in enumerate(rows, 1):
            try:
                ends = list(map(_arguments.name_or_id, row))
                if (
                    isinstance(row, str | bytes | Mapping)
                    or not ends
                    or not all(map(str.strip, ends))
                ):
                    raise TypeError
                if adjacency:
                    loader.add_list(ends[0], ends[1:])
                else:
                    loader.add_edge(*ends)
            except (TypeError, UnicodeError, DataError):
                raise ArgumentError(f"Edge {number} must be two names, not {row!r:.80}.") from None
        network = cls.__new__(cls)
        Graph.__init__(network, loader.finish())
        network.notes, network._origin = [], None
        return network

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        if self._origin:
            return _reopen, (type(self), *self._origin)
        lists = [[name, *self.neighbours(name)] for name in self.names()]
        return type(self)._from_rows, ([*(row[:1] for row in lists), *lists], True)

    def __repr__(self) -> str:
        return f"Network({str(self._origin[0])!r})" if self._origin else "Network.from_edges(...)"

    def neighbours(self, name: str) -> list[str]:
        """Those whom someone is linked to, in stored order."""
        return list(map(self._core.name, self._core.links(self._person(name))))

    def _typed(self, name: object) -> str:
        return _arguments.name_or_id(name)

    def _stored(self, name: str) -> str:
        return self._core.name(self._person(name))


def _reopen(
    kind: type[Network],
    path: Path,
    names: Path | None,
    format: str | None,
    encoding: str | None,
    layout: Mapping[str, Any] | None = None,
) -> Network:
    """Pickles hold a call of this, so it keeps its name and its arguments."""
    return kind(path, names, format=format, encoding=encoding, **(layout or {}))
