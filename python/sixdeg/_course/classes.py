"""The course's C++ interface, under its own names: `imdb`, `path` and `film`."""

from sixdeg._course.dialects import Dialect
from sixdeg._errors import SixdegError, UnknownNameError
from sixdeg._io.arguments import PathLike
from sixdeg._names.film import Film
from sixdeg._query.chain import Link
from sixdeg._query.database import Database

film = Film


class path:
    r"""A chain that is built a connection at a time.

    >>> p = path("Cher")
    >>> p.addConnection(film("Clerks", 1993), "Liberace")
    >>> p.reverse()
    >>> str(p)
    '\tLiberace was in "Clerks" (1993) with Cher.\n'
    """

    def __init__(self, player: str) -> None:
        self._players = [player]
        self._films: list[Film] = []

    def addConnection(self, movie: Film, player: str) -> None:
        """Adds a film and the co-star that it leads to. Nothing checks that they are true."""
        self._films = [*self._films, movie]
        self._players = [*self._players, player]

    def undoConnection(self) -> None:
        """Removes the last connection, if there is one."""
        if self._films:
            self._films = self._films[:-1]
            self._players = self._players[:-1]

    def getLength(self) -> int:
        """The number of films."""
        return len(self._films)

    def getLastPlayer(self) -> str:
        """The actor at the end, who is the first one while there is no connection."""
        return self._players[-1]

    def reverse(self) -> None:
        """Turns the path round."""
        # No method changes a list in place, so `copy.copy` gives a C++ copy's independence.
        self._films = self._films[::-1]
        self._players = self._players[::-1]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, path) and vars(self) == vars(other)

    def __repr__(self) -> str:
        return f"<path {' - '.join(self._players)}>"

    def __str__(self) -> str:
        links = map(Link, self._players, self._films, self._players[1:])
        return "".join(f"\t{link}\n" for link in links) or "[Empty path]\n"


class imdb:
    """A database that reports a bad folder through `good`, and an unknown name as `False`."""

    def __init__(self, directory: PathLike) -> None:
        self._database: Database | None
        try:
            self._database = Database(directory)
        except SixdegError:
            self._database = None

    def good(self) -> bool:
        """Whether the files opened. If not, no one is found; `Database` gives the cause."""
        return self._database is not None

    def getCredits(self, player: str, films: list[Film]) -> bool:
        """Appends an actor's films to `films`, and says whether the actor exists."""
        if self._database is None or player not in self._database:
            return False
        films.extend(self._database.credits(player))
        return True

    def getCast(self, movie: Film, players: list[str]) -> bool:
        """Appends a film's actors to `players`, and says whether the film exists."""
        if self._database is None:
            return False
        try:
            players.extend(self._database.cast(movie))
        except UnknownNameError:
            return False
        return True

    def getShortestPath(self, source: str, target: str) -> path | None:
        """The shortest path of at most six films; `None` if there is none or a name is unknown."""
        database = self._database
        if database is None or source not in database or target not in database:
            return None
        chain = database.chain(source, target, Dialect.max_degrees)
        if chain is None:
            return None
        found = path(source)
        for _, movie, player in chain.links:
            assert movie is not None
            found.addConnection(movie, player)
        return found
