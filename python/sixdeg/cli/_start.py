"""Where the `sixdeg` command starts. Most of a query's time is imports, so this has none."""

import gc

#: Importing makes about a tenth this many objects, and none of them is garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    """The entry point."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from sixdeg.cli._main import run

    try:
        run()
    finally:
        # Python would search every object for cycles several times as it exits.
        gc.freeze()
