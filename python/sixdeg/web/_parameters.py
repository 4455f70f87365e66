"""The routes' parameters, and their limits."""

from typing import Annotated, Literal

from fastapi import Query
from pydantic import StringConstraints

from sixdeg._game.rules import MAX_STEPS

MAX_TEXT = 1000
MAX_AVOIDED = 50
MAX_LISTED = 50

_Text = Annotated[str, StringConstraints(max_length=MAX_TEXT + 20)]

Name = Annotated[str, Query(min_length=1, max_length=MAX_TEXT)]
Text = Annotated[str, Query(max_length=MAX_TEXT)]
Forgive = Annotated[bool, Query(description="Take a misspelt name as the command line does.")]
MaxDegrees = Annotated[int | None, Query(ge=0, le=1_000_000)]
Count = Annotated[int, Query(ge=0, le=1_000_000)]
Avoid = Annotated[
    tuple[Annotated[str, StringConstraints(max_length=MAX_TEXT)], ...],
    Query(max_length=MAX_AVOIDED, description='A person, a title, or "Title (year)".'),
]
Years = Annotated[str | None, Query(max_length=20, description="As 1980-1999, 1980- or -1999.")]
Limit = Annotated[int, Query(ge=1, le=MAX_LISTED)]
Prefer = Annotated[Literal["first", "famous"], Query(description="Which shortest chain is first.")]
Steps = Annotated[tuple[_Text, ...], Query(max_length=MAX_STEPS, description="The moves so far.")]
Action = Annotated[Literal["guess", "hint", "undo", "give_up"] | None, Query()]
Difficulty = Annotated[Literal["easy", "medium", "hard"], Query()]
Flag = Annotated[bool, Query()]
