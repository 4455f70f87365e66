"""Threads for the work behind requests, with heavy work kept from holding up light work."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from fastapi import HTTPException, Response

from sixdeg._json import as_json

_SLOW_SECONDS, _WARY_SECONDS = 0.05, 60


class Lane:
    """A few threads, and a bounded queue for them."""

    def __init__(self, threads: int, most_waiting: int) -> None:
        self._threads, self._room = ThreadPoolExecutor(threads), threads + most_waiting
        self._wary_until = 0.0

    async def answer_at_once(self, work: Callable[[], object]) -> Response:
        """For work that is so quick that handing it to a thread would double its cost.

        On some graphs it is not, so after one slow answer the threads take over for a while.
        """
        if time.monotonic() < self._wary_until:
            return await self.answer(work)
        start = time.thread_time()
        try:
            return Response(as_json(work()), media_type="application/json")
        finally:
            if time.thread_time() - start > _SLOW_SECONDS:
                self._wary_until = time.monotonic() + _WARY_SECONDS

    async def answer(self, work: Callable[[], object]) -> Response:
        """The work's result as JSON; status 503 if the queue is full."""
        if not self._room:
            raise HTTPException(503, "The server is busy. Try again.", {"Retry-After": "1"})
        self._room -= 1
        try:
            loop = asyncio.get_running_loop()
            text = await loop.run_in_executor(self._threads, lambda: as_json(work()))
        finally:
            self._room += 1
        return Response(text, media_type="application/json")
