"""The best-connected people, worked out once and away from any request."""

import threading
from typing import Any

from sixdeg._errors import SixdegError
from sixdeg._query.graph import Graph

_TOP = 100
#: On small data the answer comes so soon that the first request may as well have it.
_PATIENCE_SECONDS = 0.2


class Centers:
    """Starts a thread when it is first asked, and keeps what that finds."""

    def __init__(self, graph: Graph[Any]) -> None:
        self._graph = graph
        self._claim = threading.Lock()
        self._found: list[dict[str, object]] | None = None

    def to_dict(self) -> dict[str, object]:
        """The object that `sixdeg centers --format json` prints, with null until it is ready."""
        if self._claim.acquire(blocking=False):
            thread = threading.Thread(target=self._find, daemon=True)
            thread.start()
            thread.join(_PATIENCE_SECONDS)
        return {"centers": self._found}

    def _find(self) -> None:
        try:
            best = self._graph.centers(_TOP)
        except (SixdegError, MemoryError):
            best = []
        self._found = [{"name": name, "average": round(mean, 4)} for name, mean in best]
