"""`sixdeg serve` and `sixdeg lambda`."""

import gc
import socket
import sys
from pathlib import Path

import click

from sixdeg import _arguments
from sixdeg._database import Database
from sixdeg._errors import ArgumentError
from sixdeg._extras import needing
from sixdeg._io.writing import is_same_file
from sixdeg._wording import counted
from sixdeg.cli._exit import note
from sixdeg.cli._query import Data, data_options
from sixdeg.cli._workers import run_in_workers


@click.command()
@data_options
@click.option(
    "--port", type=click.IntRange(0, 65_535), default=8000, metavar="N", show_default=True
)
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets others in.")
@click.option(
    "--workers",
    type=click.IntRange(1, 256),
    default=1,
    metavar="N",
    show_default=True,
    help="Processes, which share the data.",
)
def serve(data: Data, port: int, host: str, workers: int) -> None:
    """Serve the web page and its JSON API. Port 0 takes any that is free.

    \b
    Example:
      sixdeg serve --port 8000
    """
    with needing("web", "The web page"):
        import uvicorn
    from sixdeg.web import create_app

    graph = data.graph()
    app = create_app(graph)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, TypeError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise ArgumentError(
            f"Cannot listen on {host}, port {port}: {cause}. Give another --port or --host."
        ) from None
    with listener:
        # Accepted connections inherit this. Without it, a reply can wait 40 ms for an ACK.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        graph._core.prepare()
        gc.freeze()
        shown = f"[{host}]" if ":" in host else host
        address = f"http://{shown}:{listener.getsockname()[1]}/"
        note(f"Serving {counted(len(graph), 'person', 'people')} at {address}")
        settings = uvicorn.Config(
            app, log_level="error", access_log=False, timeout_graceful_shutdown=3
        )
        if workers == 1:
            uvicorn.Server(settings).run([listener])
        else:
            run_in_workers(workers, listener, lambda own: uvicorn.Server(settings).run([own]))


@click.command("lambda")
@data_options
@click.option("-o", "--output", metavar="FILE", required=True, help="The zip to write.")
@click.option(
    "--runtime",
    metavar="python3.N",
    help="[default: this Python's, or else the first that can load sixdeg]",
)
def bundle(data: Data, output: str, runtime: str | None) -> None:
    """Pack the page, the API and the data as a zip for AWS Lambda.

    \b
    Example:
      sixdeg lambda --data my-films -o oracle.zip
    """
    with needing("web", "A Lambda zip"):
        import mangum  # noqa: F401

        from sixdeg.web._lambda_zip import write_zip

    graph = data.graph()
    if isinstance(graph, Database):
        pair = graph._core.files() if graph._path else ()
        files = {f"data/{path.name}": path for path in map(Path, pair)}
        opening = 'Database(here / "data")' if files else "Database.demo()"
    else:
        assert graph._origin
        path, names, layout, encoding, settled = graph._origin
        if not all(file.is_file() or file.is_dir() for file in (path, names or path)):
            raise ArgumentError("A pipe cannot be packed. Give --data and --names as files.")
        files = (
            {f"data/{p.name}": p for p in path.iterdir() if p.is_file()}
            if path.is_dir()
            else {"data": path}
        )
        files |= {"names": names} if names else {}
        named = 'here / "names"' if names else None
        options = {"format": layout, "encoding": encoding, **settled}
        opening = f'Network(here / "data", {named}, **{options!r})'
    target = _arguments.path(output, "output")
    if any(is_same_file(target, file) for file in files.values()):
        raise ArgumentError(f"{output} is the data to be packed. Give -o another file.")
    # Opening GML, GraphML or GEXF has imported it.
    libraries = ["networkx"] if "networkx" in sys.modules else []
    written = write_zip(target, files, opening, libraries, runtime)
    note(
        f"Wrote {output}, {written.size / 1e6:.0f} MB unzipped. Deploy it with --runtime "
        f"{written.runtime.name} --architectures {written.runtime.processor} "
        "--handler lambda_function.lambda_handler"
    )
    if not written.has_bytecode:
        note(f"It has no bytecode, and so starts slowly. Put {written.runtime.name} on the PATH.")
