"""Running a server in several processes, which share its port and its data."""

import contextlib
import functools
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable

from sixdeg._errors import ArgumentError, SixdegError


def run_in_workers(
    count: int, listener: socket.socket, serve: Callable[[socket.socket], object]
) -> None:
    """Forks processes that each `serve` a socket, and waits. When one ends, all are stopped."""
    if not hasattr(os, "fork"):
        raise ArgumentError("This system cannot fork. Leave out --workers.")
    sockets = _spread(listener, count)
    # The workers see this pipe close when their parent ends, even if it is killed.
    watched, held = os.pipe()
    workers = []
    signal.signal(signal.SIGTERM, lambda number, _: os._exit(128 + number))
    try:
        for own in sockets:
            if (process := os.fork()) == 0:
                os.close(held)
                _work(functools.partial(serve, own), watched)
            workers.append(process)
        ended, status = os.wait()
        workers.remove(ended)
    finally:
        os.close(held)
        for process in workers:
            with contextlib.suppress(ChildProcessError):
                os.waitpid(process, 0)
    raise SixdegError(
        f"A worker ended with status {os.waitstatus_to_exitcode(status)}, so all were stopped."
    )


def _spread(listener: socket.socket, count: int) -> list[socket.socket]:
    """A socket for each worker. From a shared one, the first to wake takes every connection."""
    if sys.platform != "linux":
        return [listener] * count
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
    sockets = [listener]
    for _ in range(count - 1):
        address = listener.getsockname()
        other = socket.create_server(address, family=listener.family, backlog=2048, reuse_port=True)
        other.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        sockets.append(other)
    return sockets


def _work(serve: Callable[[], object], watched: int) -> None:
    def stop_with_the_parent() -> None:
        os.read(watched, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    status = 1
    try:
        # A terminal's Ctrl-C then goes to the parent alone, which stops everyone once.
        os.setpgid(0, 0)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        threading.Thread(target=stop_with_the_parent, daemon=True).start()
        serve()
        status = 0
    finally:
        os._exit(status)
