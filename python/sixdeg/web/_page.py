"""The page and its files."""

import html
from pathlib import Path
from urllib.parse import quote

from fastapi import FastAPI, Request, Response
from fastapi.responses import HTMLResponse
from fastapi.staticfiles import StaticFiles
from starlette.types import Scope

_STATIC = Path(__file__).with_name("static")
#: Python would ask the system, and on Windows the registry often says that a script is plain text.
#: A browser refuses to run a module of that type.
_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
}


class _Files(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        if content_type := _TYPES.get(Path(path).suffix):
            response.headers["content-type"] = content_type
        return response


def add_page(app: FastAPI) -> None:
    """Adds `/` and `/static`."""
    text = (_STATIC / "index.html").read_text(encoding="utf-8")

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page(request: Request) -> Response:
        root = request.scope.get("root_path", "").strip("/")
        if not root:
            return HTMLResponse(text)
        # The page's addresses are relative, so at `/prod` with no slash they would miss the root.
        base = f'<base href="/{html.escape(quote(root))}/">'
        return HTMLResponse(text.replace("<head>", f"<head>{base}", 1))

    app.mount("/static", _Files(directory=_STATIC))
