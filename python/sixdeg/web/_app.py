"""The application: the page, the API, its errors and its headers."""

import logging
from collections.abc import Mapping

from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sixdeg import _core
from sixdeg._errors import ArgumentError, SixdegError, UnknownNameError
from sixdeg._io.json_output import as_json
from sixdeg._query import front_ends
from sixdeg._query.database import Database
from sixdeg._query.graph import Graph
from sixdeg._query.network import Network
from sixdeg.web._api import add_routes
from sixdeg.web._page import add_page
from sixdeg.web._route import DirectRouter

_HEADERS = [
    (
        b"content-security-policy",
        b"default-src 'self'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'",
    ),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),
    # The same address gives another answer once the server has other data.
    (b"cache-control", b"no-cache"),
]


class _WithHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
            await send(message)

        await self._app(scope, receive, send_with_headers)


async def _as_error(_: Request, error: Exception) -> Response:
    body: dict[str, object] = {"error": str(error)}
    headers: Mapping[str, str] | None = None
    if isinstance(error, UnknownNameError):
        status = 404
        body = body | {"name": error.name, "suggestions": error.suggestions}
    elif isinstance(error, ArgumentError):
        status = 400
    elif isinstance(error, HTTPException):
        status = error.status_code
        body = {"error": error.detail}
        headers = error.headers
    else:
        # The cause names the server's files, so it goes to the log alone.
        logging.getLogger("sixdeg").error("%s", error)
        status = 500
        body = {"error": "The server could not answer. Its log says why."}
    return Response(as_json(body), status, headers, "application/json")


def create_app(data: Database | Network) -> FastAPI:
    """An ASGI application that serves an open database or network.

    >>> from sixdeg import Database
    >>> app = create_app(Database.demo())

    Args:
        data: A `Database` or a `Network`.

    Raises:
        ArgumentError: If `data` is anything else.
    """
    if not isinstance(data, Graph) or not len(data):
        raise ArgumentError("data must be a Database or a Network with someone in it.")
    # FastAPI's own pages of documentation load scripts from another host.
    app = FastAPI(title="sixdeg", version=_core.__version__, docs_url=None, redoc_url=None)
    add_routes(app, front_ends.with_text_names(data) if isinstance(data, Network) else data)
    add_page(app)
    for kind in (SixdegError, HTTPException, Exception):
        app.add_exception_handler(kind, _as_error)
    app.add_middleware(DirectRouter, routes=app.routes, on_error=_as_error)
    app.add_middleware(_WithHeaders)
    return app
