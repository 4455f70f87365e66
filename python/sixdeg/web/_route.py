"""A route whose parameters are all in the query, checked in one call.

FastAPI checks them one at a time, through its machinery for dependencies and bodies. That costs
more than a search does, and so does its routing.
"""

import inspect
import typing
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any
from urllib.parse import parse_qsl

import pydantic
from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.routing import APIRoute
from starlette.routing import BaseRoute
from starlette.types import ASGIApp, Receive, Scope, Send

from sixdeg._errors import SixdegError
from sixdeg._io.wording import listed, quoted
from sixdeg.web import _shapes

_PROBLEMS_SHOWN = 5

ErrorHandler = Callable[[Request, Exception], Coroutine[Any, Any, Response]]
Route = Callable[..., Awaitable[Response]]

_ERRORS: dict[int | str, dict[str, Any]] = {
    status: {"model": _shapes.Error, "description": meaning}
    for status, meaning in {
        400: "The parameters make no sense together.",
        404: "A name is unknown, or this kind of data has no such thing.",
        422: "A parameter is missing, unknown, malformed or past its limit.",
        503: "Too many requests are waiting.",
    }.items()
}


def query_route(app: FastAPI, name: str, shape: type) -> Callable[[Route], Route]:
    """A decorator that adds `GET /api/NAME`, whose answer has a shape."""

    def add(endpoint: Route) -> Route:
        app.router.add_api_route(
            f"/api/{name}",
            endpoint,
            response_model=shape,
            responses=_ERRORS,
            operation_id=name,
            route_class_override=QueryRoute,
        )
        return endpoint

    return add


class QueryRoute(APIRoute):
    """The endpoint's signature says what the parameters are, here as in the OpenAPI description."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        """What answers a request."""
        fields: dict[str, Any] = {}
        repeatable = set()
        for name, parameter in inspect.signature(self.endpoint).parameters.items():
            is_required = parameter.default is parameter.empty
            fields[name] = (parameter.annotation, ... if is_required else parameter.default)
            if typing.get_origin(typing.get_args(parameter.annotation)[0]) is tuple:
                repeatable.add(name)
        model = pydantic.create_model(f"{self.name}_parameters", **fields)

        async def answer(request: Request) -> Response:
            given: dict[str, Any] = {}
            for name, value in parse_qsl(request.scope["query_string"].decode("latin-1"), True):
                if name in repeatable:
                    given.setdefault(name, []).append(value)
                elif name in fields:
                    given[name] = value
                elif not name.startswith("_"):
                    # A misspelt `max_degrees` would otherwise change the answer without a word.
                    choices = listed(list(fields)) or "none"
                    raise HTTPException(
                        422, f"{quoted(name)} is no parameter. This route has {choices}."
                    )
            try:
                arguments = vars(model.model_validate(given))
            except pydantic.ValidationError as error:
                problems = error.errors()[:_PROBLEMS_SHOWN]
                text = " ".join(f"{one['loc'][0]}: {one['msg']}." for one in problems)
                raise HTTPException(422, text) from None
            response: Response = await self.endpoint(**arguments)
            return response

        return answer


class DirectRouter:
    """Middleware that finds a `QueryRoute` in a table, and calls it with no layer between."""

    def __init__(self, app: ASGIApp, routes: list[BaseRoute], on_error: ErrorHandler) -> None:
        self._app = app
        self._on_error = on_error
        self._handlers = {
            one.path: one.get_route_handler() for one in routes if isinstance(one, QueryRoute)
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Any other request goes on to FastAPI's router."""
        handler = None
        if scope.get("method") == "GET":
            handler = self._handlers.get(scope["path"].removeprefix(scope.get("root_path", "")))
        if handler is None:
            return await self._app(scope, receive, send)
        request = Request(scope)
        try:
            response = await handler(request)
        except (SixdegError, HTTPException) as error:
            response = await self._on_error(request, error)
        return await response(scope, receive, send)
