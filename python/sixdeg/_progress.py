"""How long work reports on itself."""

from collections.abc import Callable

#: Takes what is being done, how much of it is done, and the total if that is known.
Progress = Callable[[str, int, int | None], object]


def unwatched(task: str, done: int, total: int | None) -> None:
    """The progress of work that no one watches."""
