"""Serving behind Amazon's API Gateway, whose addresses may start with a stage, as `/prod` does."""

from collections.abc import Callable
from typing import Any

from starlette.types import ASGIApp, Receive, Scope, Send

from sixdeg._query.database import Database
from sixdeg._query.network import Network
from sixdeg.web._app import create_app


class _WithinStage:
    """Makes the stage the root of the application, if it is in the browser's address."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        event = scope["aws.event"]
        context = event.get("requestContext") or {}
        stage = context.get("stage") or "$default"
        if stage != "$default":
            root = f"/{stage}"
            path = scope["path"]
            # An HTTP API, whose events have a version, leaves the stage in the path. REST does not.
            if "version" in event and f"{path}/".startswith(f"{root}/"):
                path = path.removeprefix(root) or "/"
            # On a domain of one's own, the address has no stage.
            if ".execute-api." not in context.get("domainName", ""):
                root = ""
            scope = {**scope, "root_path": root, "path": root + path}
        await self._app(scope, receive, send)


def create_handler(data: Database | Network) -> Callable[[Any, Any], dict[str, Any]]:
    """An AWS Lambda handler that serves what `create_app` does.

    It takes the events of function URLs, and of API Gateway's REST and HTTP APIs with any stage.

    >>> from sixdeg import Database
    >>> lambda_handler = create_handler(Database.demo())

    Args:
        data: An open database or network.

    Raises:
        ArgumentError: If `data` is neither, or has no one in it.
    """
    from mangum import Mangum

    return Mangum(_WithinStage(create_app(data)), lifespan="off")
