"""The operating system's errors, as ours."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sixdeg._errors import DataError


@contextmanager
def reported(action: str, path: Path) -> Iterator[None]:
    """Turns the system's refusal into a `DataError` that names the path."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise DataError(f"{path}: cannot {action}: {error.strerror or error}.") from None
