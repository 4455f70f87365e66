"""Making the next piece of a file while another thread works on the last."""

import threading
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

Piece = TypeVar("Piece")


class _Job(threading.Thread, Generic[Piece]):
    """Work on one piece. Where no thread can start, it is done at once."""

    def __init__(self, work: Callable[[Piece], object], piece: Piece) -> None:
        super().__init__()
        self._work = work
        self._piece = piece
        self._error: BaseException | None = None
        try:
            self.start()
        except RuntimeError:
            self.run()

    def run(self) -> None:
        try:
            self._work(self._piece)
        except BaseException as error:
            self._error = error

    def finish(self) -> None:
        """Waits for the work, and raises what it raised."""
        if self.ident is not None:
            self.join()
        error = self._error
        self._error = None
        if error:
            raise error


def for_each(pieces: Iterable[Piece], work: Callable[[Piece], object]) -> None:
    """Calls `work` on each piece in order. It has to release the GIL for this to gain anything.

    The first piece gets no thread, since most files have no other.
    """
    job = None
    try:
        for place, piece in enumerate(pieces):
            if job:
                job.finish()
            if place == 0:
                work(piece)
            else:
                job = _Job(work, piece)
    finally:
        if job:
            job.finish()
