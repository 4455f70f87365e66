"""Importing what only an extra installs."""

from collections.abc import Iterator
from contextlib import contextmanager

from sixdeg._errors import SixdegError


@contextmanager
def needing(extra: str, feature: str) -> Iterator[None]:
    """Turns a failed import into a message that says what to install."""
    try:
        yield
    except ImportError as error:
        raise SixdegError(
            f"{feature} needs {(error.name or 'a package').partition('.')[0]}. "
            f"Install it with `pip install 'sixdeg[{extra}]'`."
        ) from None
