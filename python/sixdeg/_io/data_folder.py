"""The user's data folder, and which database in it is the default."""

import json
import os
from pathlib import Path

from sixdeg._errors import DataError
from sixdeg._io.writing import write_file

_VERSION = 1
_RECORD = "default.json"


def folder() -> Path:
    """`SIXDEG_HOME`, or the place that the system has for an application's data."""
    if chosen := os.environ.get("SIXDEG_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("sixdeg", appauthor=False)


def default() -> Path | None:
    """The database that was fetched last, if it is still there."""
    home = folder()
    try:
        record = json.loads((home / _RECORD).read_bytes())
        if record["version"] != _VERSION:
            raise DataError(
                f"{home / _RECORD}: a later sixdeg wrote this. Upgrade, or give --data."
            )
        database: Path = home / record["database"]
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError, KeyError, TypeError):
        raise DataError(f"{home / _RECORD}: unreadable. Remove it, or fetch again.") from None
    return database if database.exists() else None


def fetched(source: str) -> Path:
    """The database that a source was fetched into."""
    database = folder() / source
    if not database.exists():
        raise DataError(
            f"{source}: no such folder. To get these films, run `sixdeg fetch {source}`."
        )
    return database


def set_default(name: str) -> None:
    """Makes a database in the folder the default."""
    write_file(folder() / _RECORD, json.dumps({"version": _VERSION, "database": name}) + "\n")
