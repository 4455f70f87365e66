"""`sixdeg social`."""

import contextlib
import re
import sys
import warnings
from collections.abc import Iterator

import click

from sixdeg._errors import SixdegError
from sixdeg._io import arguments
from sixdeg._io.stored import holds_store
from sixdeg._io.text import STDIN, TextFile
from sixdeg._io.wording import counted
from sixdeg.cli._exit import BAD_INPUT, YES, note
from sixdeg.cli._options import encoding_option, exact_option
from sixdeg.cli._social_commands import COMMANDS, Shell
from sixdeg.social import Store, recover

_LAST_WORD = re.compile(r'(?:"[^"]*"\s+|[^\s"]+\s+)*(.*)')


def _typed_lines(store: Store) -> Iterator[str]:
    from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
    from prompt_toolkit.document import Document

    from sixdeg.cli._prompt import Prompt

    class Words(Completer):
        def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
            text = document.text_before_cursor.lstrip()
            word = match[1] if (match := _LAST_WORD.match(text)) else ""
            if word == text:
                found = [
                    c.usage.split()[0] for k, c in COMMANDS.items() if k.startswith(text.lower())
                ]
            elif text.lower().startswith("load "):
                yield from PathCompleter(expanduser=True).get_completions(Document(word), event)
                return
            else:
                start = word.lstrip('"')
                names = [one.name for one in store.between(start, f"{start}\U0010ffff", 50)]
                found = [f'"{name}"' if " " in name else name for name in names]
            yield from (Completion(f"{one} ", -len(word)) for one in found)

    note(f"{counted(len(store), 'person', 'people')}. Help lists the commands, and Tab completes.")
    prompt = Prompt(Words())
    while True:
        with contextlib.suppress(KeyboardInterrupt):  # Ctrl-C drops the line, as in a shell.
            if (line := prompt.ask("social> ")) is None:
                return
            yield line


@click.command()
@click.argument("folder", metavar="STORE")
@click.option(
    "--order", type=int, default=5, metavar="M", show_default=True, help="Of the B+ tree."
)
@click.option("--leaf-size", type=int, default=3, metavar="L", show_default=True, help="Likewise.")
@encoding_option
@exact_option
@click.option("--recover", "rescue", metavar="NEW", help="Save what a damaged STORE holds in NEW.")
def social(folder: str, encoding: str | None, rescue: str | None, exact: bool, **shape: int) -> int:
    """Keep profiles and friendships in the folder STORE, with commands on standard input.

    Help lists the commands. If they are piped and any fails, the exit status is 2.

    \b
    Example:
      printf 'Insert Mic 25 "Student at UCSB"\\nPrintAll\\n' | sixdeg social friends
    """
    if rescue is not None:
        people, friendships, notes = recover(folder, rescue)
        saved = f"{counted(people, 'person', 'people')} and {counted(friendships, 'friendship')}"
        note("\n".join([f"Saved {saved} in {rescue}.", *notes]))
        return YES
    typed = sys.stdin.isatty() and sys.stdout.isatty()
    failed = False
    is_new = not holds_store(arguments.path(folder, "STORE"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # The notes below say the same.
        store = Store(folder, **shape)
    with store:
        for remark in store.notes:
            note(remark)
        if is_new:
            note(f"Made a new store in {folder}.")
        shell = Shell(store, encoding, exact)
        lines = _typed_lines(store) if typed else TextFile(STDIN, encoding).lines()
        for number, line in enumerate(lines, 1):
            try:
                shell.run(line)
            except SixdegError as error:
                note(str(error) if typed else f"Line {number}: {error}")
                failed = True
            sys.stdout.flush()
            if shell.ended:
                break
    return BAD_INPUT if failed and not typed else YES
