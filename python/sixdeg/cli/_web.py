"""`sixdeg serve` and `sixdeg lambda`."""

import gc
import socket
import sys
from pathlib import Path

import click

from sixdeg._errors import ArgumentError
from sixdeg._io import arguments
from sixdeg._io.extras import needing
from sixdeg._io.wording import counted
from sixdeg._io.writing import is_same_file
from sixdeg._query import front_ends
from sixdeg._query.database import Database
from sixdeg._query.network import Origin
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
        graph.prepare()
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


def _files_of_network(origin: Origin) -> dict[str, Path]:
    """Each file by its name in the zip."""
    for file in (origin.path, origin.names):
        if file and not file.is_file() and not file.is_dir():
            raise ArgumentError("A pipe cannot be packed. Give --data and --names as files.")
    if origin.path.is_dir():
        files = {f"data/{file.name}": file for file in origin.path.iterdir() if file.is_file()}
    else:
        files = {"data": origin.path}
    if origin.names:
        files["names"] = origin.names
    return files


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
        files = {f"data/{path.name}": path for path in front_ends.files_of(graph)}
        opening = 'Database(here / "data")' if files else "Database.demo()"
    else:
        origin = front_ends.origin_of(graph)
        assert origin
        files = _files_of_network(origin)
        names = 'here / "names"' if origin.names else None
        options = {"format": origin.format, "encoding": origin.encoding, **origin.options}
        opening = f'Network(here / "data", {names}, **{options!r})'
    target = arguments.path(output, "output")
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
