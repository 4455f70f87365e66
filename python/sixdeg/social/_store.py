"""The store, from Python."""

import os
import sys
import warnings
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, NoReturn

from sixdeg import _core
from sixdeg._errors import ArgumentError
from sixdeg._io import arguments
from sixdeg._io.arguments import PathLike
from sixdeg._io.pipes import rereadable
from sixdeg._io.text import TextFile
from sixdeg._names.ids import PersonId
from sixdeg._names.matches import Names, unknown_person
from sixdeg._names.resolver import Resolution, resolve_among
from sixdeg._query.chain import Chain, chain_from
from sixdeg.social._profile_file import read_people

if TYPE_CHECKING:
    from typing_extensions import Self

_PAGE = 4096
_MAX_NODE = 1024
_MAX_AGE = 999


class Profile(NamedTuple):
    """What is stored about one person."""

    name: str
    age: int
    occupation: str


class Suggestion(NamedTuple):
    """A friend of friends, and how many friends they share."""

    name: str
    mutual: int


class Loaded(NamedTuple):
    """What a file added, and how anything unusual about it was read."""

    people: int
    friendships: int
    notes: list[str]


# A named tuple's own constructor would take longer than reading the record.
_profile = partial(tuple.__new__, Profile)


def _text(value: object, argument: str) -> str:
    text = arguments.text(value, argument)
    try:
        text.encode()
    except UnicodeEncodeError:
        raise ArgumentError(f"{argument} is not valid text.") from None
    return text


class Store:
    """Profiles and friendships in a folder, which is made if it is not there.

    A write is on disk when its call returns. Any number of programs may read a store. The first
    to write is the only writer until it closes, and a write by another raises `DataError`. A
    reader sees the store as it was when opened. A context manager, and safe to share between
    threads. For distances and centers, open the folder as a `sixdeg.Network`.

    Every method but `resolve` takes exact names. An unknown one raises `UnknownNameError`, with
    suggestions.

    A forked child counts as another program. It can read, and it can write once the parent has
    closed the store.

    >>> store = Store("friends")
    >>> for name in ("Ann", "Bo", "Cy"):
    ...     store.insert(name, 30, "Vet")
    >>> store.add_friend("Ann", "Bo"), store.add_friend("Bo", "Cy")
    (True, True)
    >>> store.profile("Ann")
    Profile(name='Ann', age=30, occupation='Vet')
    >>> store.friend_names("Bo"), store.chain("Ann", "Cy").degrees
    (['Ann', 'Cy'], 2)
    >>> store.suggest("Ann")
    [Suggestion(name='Cy', mutual=1)]
    >>> [one.name for one in store.mutual("Ann", "Cy") + store.between("C", "D")]
    ['Bo', 'Cy']
    >>> store.close()

    Attributes:
        notes: Anything unusual about the state in which the files were found.

    Args:
        path: The folder.
        order: M, the most children of a branch of the B+ tree.
        leaf_size: L, the most names in a leaf.

    Raises:
        DataError: If the folder holds something else, or a damaged store.
    """

    def __init__(self, path: PathLike, *, order: int = 5, leaf_size: int = 3) -> None:
        shape = arguments.whole(order, "order", 3), arguments.whole(leaf_size, "leaf_size", 1)
        if max(shape) > _MAX_NODE:
            raise ArgumentError(f"order and leaf_size can be {_MAX_NODE:,} at most.")
        self._path = arguments.path(path)
        # Another folder may be the current one by the time that a forked child opens it again.
        self._opening = (self._path.absolute(), *shape)
        self._has_written = False
        self._is_closed = False
        self._name_list: tuple[int, Names] | None = None
        self._open_core: _core.Store | None = _core.Store(self._path, *shape)
        _STORES.add(self)
        self.notes = []
        if notice := self._open_core.notice():
            self.notes.append(notice["text"])
            if notice["is_about_loss"]:
                warnings.warn(notice["text"], stacklevel=2)

    @property
    def _core(self) -> _core.Store:
        core = self._open_core
        if core is None:
            if self._is_closed:
                raise ArgumentError("This Store is closed. Open it again.")
            core = self._open_core = _core.Store(*self._opening)
        return core

    def _after_fork(self) -> None:
        """A child is not the writer, and reads the files again if a thread was using the store."""
        self._has_written = False
        if self._open_core is not None and self._open_core.abandon_if_in_use():
            self._open_core = None

    def close(self) -> None:
        """Lets another program write."""
        self._is_closed = True
        core = self._open_core
        self._open_core = None
        if core is not None:
            core.unlock()

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise ArgumentError("A Store cannot be pickled or copied. Open its folder again.")

    def __repr__(self) -> str:
        return f"Store({str(self._path)!r})"

    def __len__(self) -> int:
        """The number of people."""
        return len(self._core)

    def __contains__(self, name: object) -> bool:
        """Whether someone has this name."""
        return isinstance(name, str) and self._core.person(name) is not None

    def __iter__(self) -> Iterator[Profile]:
        """Every profile, in order of name."""
        low = ""
        while page := self._core.between(low, None, _PAGE):
            yield from map(_profile, page)
            low = page[-1][0] + "\x01"

    @contextmanager
    def _writing(self) -> Iterator[None]:
        """A write that is refused does not make this the only writer."""
        core = self._core
        try:
            yield
            self._has_written = True
        finally:
            if not self._has_written:
                core.unlock()

    def _person(self, name: str) -> PersonId:
        person = self._core.person(arguments.text(name, "A name"))
        if person is None:
            raise unknown_person(self._names(), name)
        return person

    def _names(self) -> Names:
        """Everyone's name. No one is ever removed, so the list is good until there are more."""
        count = len(self)
        if self._name_list is None or self._name_list[0] != count:
            self._name_list = count, self._core.name_list()
        return self._name_list[1]

    def resolve(self, text: str) -> Resolution:
        """Whom `sixdeg social` takes some text for, and why, as `Database.resolve` does.

        Raises:
            UnknownNameError: With suggestions, if no one is a sure enough match.
        """
        if arguments.text(text, "A name") in self:
            return Resolution(self.profile(text).name, "exact")
        return resolve_among(self._names(), text)

    def load(self, path: PathLike, *, encoding: str | None = None) -> Loaded:
        """Adds every row of a file of `name,age,occupation,friend,...`, or none of them.

        A friend may be defined later in the file, or be in the store already.

        Args:
            path: The file, which may have a header.
            encoding: Its encoding, if that cannot be told.

        Raises:
            DataError: With the line, for a bad row, a name that is taken or an unknown friend.
        """
        given = arguments.path(path)
        with rereadable(given) as place:
            file = TextFile(place, encoding)
            file.name = TextFile(given).name
            with file.placing(), self._writing():
                added = self._core.load(read_people(file))
        if not added["people"]:
            raise file.error("there is no one in it.")
        return Loaded(added["people"], added["friendships"], file.notes)

    def insert(self, name: str, age: int, occupation: str) -> None:
        """Adds a person.

        Args:
            name: Up to 20 bytes of UTF-8, with no comma, semicolon or bar.
            age: From 0 to 999.
            occupation: Up to 30 bytes of UTF-8.

        Raises:
            ArgumentError: If the name is taken, or a field does not fit.
        """
        if arguments.whole(age, "age") > _MAX_AGE:
            raise ArgumentError(f"age must be from 0 to {_MAX_AGE}.")
        insert_as_typed(self, _text(name, "name"), str(int(age)), _text(occupation, "occupation"))

    def add_friend(self, one: str, other: str) -> bool:
        """Makes two people friends, and says whether they were not friends already."""
        with self._writing():
            self._core.lock()  # An earlier writer may have added them.
            return self._core.befriend(self._person(one), self._person(other))

    def profile(self, name: str) -> Profile:
        """One person's profile."""
        return _profile(self._core.profile(self._person(name))[0])

    def friends(self, name: str) -> list[Profile]:
        """A person's friends, in the order in which they were listed or made."""
        return list(map(_profile, self._core.friends(self._person(name))))

    def friend_names(self, name: str) -> list[str]:
        """The names of `friends`, which takes no reading from the disk."""
        return self._core.friend_names(self._person(name))

    def between(self, low: str, high: str, limit: int | None = None) -> list[Profile]:
        """Everyone from `low` to `high`, both included, in bytewise order.

        Args:
            low: The first name, which need not exist.
            high: The last, likewise.
            limit: The most profiles to give.
        """
        most = arguments.whole(sys.maxsize if limit is None else limit, "limit")
        low, high = (_core.tidy(arguments.text(bound, "A bound")) for bound in (low, high))
        return list(map(_profile, self._core.between(low, high, most)))

    def mutual(self, one: str, other: str) -> list[Profile]:
        """The friends that two people share, in order of name."""
        return list(map(_profile, self._core.mutual(self._person(one), self._person(other))))

    def suggest(self, name: str, limit: int = 5) -> list[Suggestion]:
        """Friends of a person's friends, by most friends shared and then by name.

        Args:
            name: An exact name.
            limit: The most suggestions to give.
        """
        found = self._core.suggestions(self._person(name), arguments.whole(limit, "limit"))
        return list(map(Suggestion._make, found))

    def chain(self, source: str, target: str, max_degrees: int | None = None) -> Chain | None:
        """The shortest chain of friends, or `None` if there is none.

        Args:
            source: An exact name.
            target: An exact name.
            max_degrees: The most links that a chain may have.
        """
        most = arguments.limit(max_degrees, "max_degrees")
        names = self._core.chain(self._person(source), self._person(target), most)
        return chain_from(names[0], [(None, name) for name in names[1:]]) if names else None

    def tree(self) -> list[list[list[str]]]:
        """The B+ tree's levels from the root down, each as the keys of its nodes."""
        return self._core.tree()


def insert_as_typed(store: Store, name: str, age: str, occupation: str) -> None:
    """`Store.insert`, with an age that is read as a file's would be."""
    with store._writing():
        store._core.insert(name, age, occupation)


_STORES: "weakref.WeakSet[Store]" = weakref.WeakSet()


def _after_fork() -> None:
    for store in _STORES:
        store._after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
