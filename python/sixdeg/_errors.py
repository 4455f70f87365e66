"""The exceptions. Each message names the cause and, where there is one, the remedy."""


class SixdegError(Exception):
    """The base of this package's errors.

    Running out of memory is Python's own `MemoryError`, and what a caller's callback or iterator
    raises is passed on as it is.
    """


class DataError(SixdegError):
    """A file cannot be read or written, is damaged, or is beyond a limit."""


class LineError(DataError):
    """The core's word on a line of text, as its number and the problem. A reader adds the file."""


class ArgumentError(SixdegError, ValueError, TypeError):
    """An argument has the wrong type or an impossible value."""


class UnknownNameError(SixdegError, LookupError):
    """No person or film has this name.

    Attributes:
        name: What was asked for.
        suggestions: The nearest names that do exist, best first.
    """

    def __init__(self, message: str, name: str = "", suggestions: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.name = name
        self.suggestions = list(suggestions)
