"""The types that stand for a person or a film."""

from typing import Any, NewType, TypeAlias

#: A name. In a network that was made of the caller's own nodes, it is one of those.
Person: TypeAlias = str | Any

#: The core's numbers. Each has meaning only in the graph that gave it.
PersonId = NewType("PersonId", int)
FilmId = NewType("FilmId", int)
