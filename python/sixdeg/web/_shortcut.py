"""The commonest request, answered ahead of FastAPI, whose parameters cost more than the search."""

from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl

from fastapi import HTTPException
from starlette.types import ASGIApp, Receive, Scope, Send

from sixdeg._chain import path_object
from sixdeg._errors import SixdegError
from sixdeg._graph import Graph
from sixdeg.web._lanes import Lane


class Shortcut:
    """Answers `/api/path` for two known names and nothing more. The rest goes to the routes."""

    def __init__(self, app: ASGIApp, graph: Graph[Any], lane: Lane, longest: int) -> None:
        self._app, self._graph, self._lane, self._longest = app, graph, lane, longest

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Any failure is left for the route to meet again and report."""
        answer = self._app
        route = f"{scope.get('root_path', '')}/api/path"
        if scope.get("method") == "GET" and scope["path"] == route:
            with suppress(SixdegError, HTTPException):
                if pair := self._pair(scope["query_string"]):
                    answer = await self._lane.answer_at_once(
                        lambda: path_object(*pair, self._graph.chain(*pair))
                    )
        await answer(scope, receive, send)

    def _pair(self, query: bytes) -> tuple[str, str] | None:
        graph, given = self._graph, dict(parse_qsl(query.decode("latin-1"), True))
        if given.keys() == {"source", "target"} and all(
            0 < len(name) <= self._longest and name in graph for name in given.values()
        ):
            return graph._stored(given["source"]), graph._stored(given["target"])
        return None
