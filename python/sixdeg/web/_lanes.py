"""Threads for the work behind requests, with heavy work kept from holding up light work."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from fastapi import HTTPException, Response

from sixdeg._json import as_json


class Lane:
    """A few threads, and a bounded queue for them."""

    def __init__(self, threads: int, most_waiting: int) -> None:
        self._threads, self._room = ThreadPoolExecutor(threads), threads + most_waiting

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
