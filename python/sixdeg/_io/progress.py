"""How long work reports on itself."""

from collections.abc import Callable

from sixdeg._errors import ArgumentError

#: Takes what is being done, how much of it is done, and the total if that is known.
Progress = Callable[[str, int, int | None], object]


def unwatched(task: str, done: int, total: int | None) -> None:
    """The progress of work that no one watches."""


def watcher(progress: Progress | None) -> Progress:
    """What a caller gave as `progress`, checked."""
    if progress is not None and not callable(progress):
        raise ArgumentError("progress must be a function of a task, an amount done and a total.")
    return progress or unwatched
