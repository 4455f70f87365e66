"""The web page and its JSON API, for an ASGI server or AWS Lambda. It needs the `web` extra."""

from sixdeg._io.extras import needing

with needing("web", "The web page"):
    from sixdeg.web._app import create_app
    from sixdeg.web._gateway import create_handler

__all__ = ["create_app", "create_handler"]
