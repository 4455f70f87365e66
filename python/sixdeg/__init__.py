"""The shortest chain of shared films between two actors.

>>> from sixdeg import Database
>>> print(Database.demo().chain("Jack Nicholson", "Meryl Streep"))
Jack Nicholson was in "Heartburn" (1986) with Meryl Streep.
"""

# Everything loads on first use, even `typing`: the course programs pay for this file on each run.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from sixdeg._all_chains import AllChains
    from sixdeg._chain import Chain, Film, Link
    from sixdeg._course.classes import film, imdb, path
    from sixdeg._database import Database
    from sixdeg._distances import Center, Distances
    from sixdeg._errors import ArgumentError, DataError, SixdegError, UnknownNameError
    from sixdeg._names import Match
    from sixdeg._names.resolver import Resolution
    from sixdeg._network import Network
    from sixdeg._query.degrees import Degrees

__all__ = [
    "AllChains",
    "ArgumentError",
    "Center",
    "Chain",
    "DataError",
    "Database",
    "Degrees",
    "Distances",
    "Film",
    "Link",
    "Match",
    "Network",
    "Resolution",
    "SixdegError",
    "UnknownNameError",
    "film",
    "imdb",
    "path",
]

_HOMES = {
    "_all_chains": ("AllChains",),
    "_distances": ("Center", "Distances"),
    "_network": ("Network",),
    "_query.degrees": ("Degrees",),
    "_names": ("Match",),
    "_names.resolver": ("Resolution",),
    "_chain": ("Chain", "Film", "Link"),
    "_course.classes": ("film", "imdb", "path"),
    "_database": ("Database",),
    "_errors": ("ArgumentError", "DataError", "SixdegError", "UnknownNameError"),
    "_core": ("__version__",),
}

__version__: str

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                value = globals()[name] = getattr(
                    __import__(f"sixdeg.{home}", fromlist=names), name
                )
                return value
        raise AttributeError(f"module 'sixdeg' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
