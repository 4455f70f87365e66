"""Many pairs at once. Threads search without the GIL while the caller's makes the results."""

import itertools
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_CHUNK = 512
MAX_JOBS = 256


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_chunks(
    work: Callable[[list[Item]], list[Result]], items: Iterable[Item], jobs: int | None
) -> Iterator[tuple[Item, Result]]:
    """Each item with its result, in order, reading only a few chunks ahead.

    If reading the items fails, the results of those before come first.
    """
    jobs = min(jobs or cores(), MAX_JOBS)
    failures: list[Exception] = []

    def until_failure() -> Iterator[Item]:
        try:
            yield from items
        except Exception as error:
            failures.append(error)

    yield from _in_chunks(work, until_failure(), jobs)
    if failures:
        raise failures[0]


def _in_chunks(
    work: Callable[[list[Item]], list[Result]], rest: Iterator[Item], jobs: int
) -> Iterator[tuple[Item, Result]]:
    # Chunks start small, so that a few pairs still use every core and the first answer is quick.
    sizes = itertools.chain(
        (size for size in (1, 8, 64) for _ in range(jobs)), itertools.repeat(_CHUNK)
    )
    chunks = itertools.takewhile(bool, (list(itertools.islice(rest, size)) for size in sizes))
    if jobs == 1:
        for chunk in chunks:
            yield from zip(chunk, work(chunk), strict=True)
        return
    pending: deque[tuple[list[Item], Future[list[Result]] | None]] = deque()
    threads = ThreadPoolExecutor(jobs)
    process = os.getpid()
    try:
        while True:
            if os.getpid() != process:
                # A forked child has none of the threads, so it does their chunks itself.
                process = os.getpid()
                threads = ThreadPoolExecutor(jobs)
                pending = deque((chunk, None) for chunk, _ in pending)
            for chunk in itertools.islice(chunks, 3 * jobs - len(pending)):
                pending.append((chunk, _submitted(threads, work, chunk)))
            if not pending:
                return
            chunk, future = pending.popleft()
            yield from zip(chunk, future.result() if future else work(chunk), strict=True)
    finally:
        if os.getpid() == process:
            threads.shutdown(wait=False, cancel_futures=True)


def _submitted(
    threads: ThreadPoolExecutor, work: Callable[[Item], Result], item: Item
) -> Future[Result] | None:
    """The work's future; `None` if the system gives no more threads."""
    try:
        return threads.submit(work, item)
    except RuntimeError:
        return None
