"""Reading lines from a person, with history and completion."""

import os
import sys

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import Completer


class Prompt:
    """Tab completes, and the arrow keys recall earlier lines."""

    def __init__(self, completer: Completer) -> None:
        # Asking a terminal where its cursor is stalls on those that do not answer.
        os.environ.setdefault("PROMPT_TOOLKIT_NO_CPR", "1")
        self._session: PromptSession[str] = PromptSession(
            completer=completer, complete_while_typing=False, reserve_space_for_menu=6
        )

    def ask(self, prompt: str) -> str | None:
        """The next line; `None` at Ctrl-D."""
        sys.stdout.flush()
        try:
            return self._session.prompt(prompt)
        except EOFError:
            return None
