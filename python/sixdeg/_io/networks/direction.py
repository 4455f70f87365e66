"""Whether links are followed one way: what the user asked for, and what the file says."""

from typing import NamedTuple

from sixdeg import _core
from sixdeg._io.remedies import option
from sixdeg._io.text import TextFile


class Read(NamedTuple):
    """A file's links, and whether it says that they have a direction; `None` if it does not say."""

    loader: _core.NetworkLoader
    says_directed: bool | None


def is_followed_one_way(file: TextFile, says_directed: bool | None, asked: bool | None) -> bool:
    """Direction is followed only if it was asked for. A note says if the file is otherwise.

    A file that calls itself undirected may list each edge from either end, so that order is never
    taken for a direction.
    """
    if asked and says_directed is False:
        file.notes.append(f"{file.name} says that it is undirected, so its links go both ways.")
        return False
    if asked is None and says_directed:
        file.notes.append(
            f"{file.name} is directed, and each link is followed both ways. "
            f"To follow them one way, give {option('directed', True)}."
        )
    return bool(asked)
