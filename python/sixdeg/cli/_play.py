"""`sixdeg play`."""

import random
import sys
from collections.abc import Iterator

import click

from sixdeg._errors import ArgumentError
from sixdeg._game.pairs import DIFFICULTIES, Pairs, today
from sixdeg._game.rules import Game
from sixdeg._io.text import STDIN, TextFile
from sixdeg._io.wording import counted, printable, sentence
from sixdeg._query.database import Database
from sixdeg._query.network import Network
from sixdeg.cli._exit import NO, YES
from sixdeg.cli._options import typed_text
from sixdeg.cli._output import show
from sixdeg.cli._query import Data, data_options, resolver

_COMMANDS = {"hint": Game.hint, "undo": Game.undo, "give up": Game.give_up, "quit": Game.give_up}


def _typed_lines(graph: Database | Network, game: Game) -> Iterator[str]:
    from prompt_toolkit.completion import CompleteEvent, Completer, Completion
    from prompt_toolkit.document import Document

    from sixdeg.cli._prompt import Prompt

    class Spellings(Completer):
        """They come from all of the data, and so give no answer away."""

        def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
            if isinstance(graph, Database) and game.wants == "film":
                found = list(map(str, graph.find_films(document.text, 8)))
            else:
                found = [match.name for match in graph.find(document.text, 8)]
            for text in found:
                yield Completion(text, -len(document.text_before_cursor), printable(text))

    prompt = Prompt(Spellings())
    while (line := prompt.ask(printable(f"{game.question}: "))) is not None:
        yield line


def _move(game: Game, line: str) -> str:
    """Plays a line, and gives what to say. Quotes make a film of a word such as "Undo"."""
    if command := _COMMANDS.get(line.lower()):
        return command(game).text
    is_quoted = len(line) > 2 and line[0] == line[-1] == '"' and '"' not in line[1:-1]
    return game.guess(line[1:-1] if is_quoted else line).text


def _show_end(game: Game) -> None:
    for title, chain in (("Your chain", game.chain), ("A shortest chain", game.shortest)):
        if chain.links:
            show(
                "",
                f"{title}, with {counted(chain.degrees, 'link')}:",
                *(f"  {link}" for link in chain.links),
            )
    show("", *game.result().split("\n"))


@click.command()
@click.argument("people", metavar="[A B]", nargs=-1, type=typed_text)
@data_options
@click.option(
    "--difficulty", type=click.Choice(list(DIFFICULTIES)), default="medium", show_default=True
)
@click.option("--daily", is_flag=True, help="Play the pair of the day.")
def play(people: tuple[str, ...], data: Data, difficulty: str, daily: bool) -> int:
    """Connect two people yourself, a film and then a person at a time.

    A move is one line. So are hint, undo and give up. The exit status is 0 if you finish the chain.

    \b
    Example:
      sixdeg play --daily
    """
    if len(people) not in (0, 2) or (people and daily):
        raise ArgumentError(
            "Give two names, or --daily, or neither. Put quotes round a name with spaces."
        )
    graph = data.graph()
    if people:
        source, target = map(resolver(graph, exact=False).person, people)
    elif daily:
        source, target = Pairs(graph).of_the_day(today(), difficulty)
    else:
        source, target = Pairs(graph).pick(random.Random(), difficulty)
    game = Game(graph, source, target)
    show(sentence(f"Connect {source} to {target}"), "You can also type hint, undo or give up.")
    is_typed = sys.stdin.isatty() and sys.stdout.isatty()
    sys.stdout.flush()
    lines = _typed_lines(graph, game) if is_typed else TextFile(STDIN).lines()
    for line in lines:
        if line.strip() and (said := _move(game, line.strip())):
            show(said)
            sys.stdout.flush()
        if game.wants is None:
            break
    _show_end(game)
    return YES if game.is_won else NO
