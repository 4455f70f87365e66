"""The JSON of prust/wikipedia-movie-data: films with a title, a year and a list of names."""

import json
import re
from collections.abc import Iterator

from sixdeg._reading.text import TextFile
from sixdeg.sources._collector import Collector
from sixdeg.sources._summary import Reason

MAX_CHARACTERS = 1 << 30

_GAP = re.compile(r"[\s,]*")
_DEBRIS = re.compile(
    r"""
    ^[\W_]*$ | ^[(\[] | :                      # no letter; an aside; a label such as "Cast:"
    | ^[^(]*\) | \([^)]*$                      # a piece of an aside
    | (?:^|\ )(?:by|of|with|in|on|from|and)$   # a lead-in such as "Narrated by"
    | ^(?:and\ his|and\ her|the|a|an)\  | ^(?:The|[JS]r\.?)$ | ^Academy\ Award
    """,
    re.VERBOSE,
)


def is_debris(name: str) -> bool:
    """Whether an entry of a cast is a scrap of the page around it.

    >>> [is_debris(name) for name in ("(narrator)", "&", "voices of", "will.i.am", "50 Cent")]
    [True, True, True, False, False]
    """
    plain_words = name.isascii() and name.islower() and not re.search(r"\w\.\w", name)
    return plain_words or bool(_DEBRIS.search(name))


def _values(file: TextFile) -> Iterator[tuple[int, object]]:
    """Each value of an array, or of a file with one value a line, and the line where it starts."""
    text = file.read(MAX_CHARACTERS).rstrip()
    start, end = len(text) - len(text.lstrip()), len(text)
    if text.startswith("[", start):
        if not text.endswith("]"):
            raise file.error("the JSON is cut short. Get the file again.")
        start, end = start + 1, end - 1
    decode, line, counted_to = json.JSONDecoder(strict=False).raw_decode, 1, 0
    while (gap := _GAP.match(text, start)) and gap.end() < end:
        line, counted_to = line + text.count("\n", counted_to, gap.end()), gap.end()
        try:
            value, start = decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise file.error(f"not valid JSON: {error.msg}.", error.lineno) from None
        except (ValueError, RecursionError):
            raise file.error("the JSON nests too deeply, or has a huge number.", line) from None
        yield line, value


def read(file: TextFile, collector: Collector) -> None:
    """Reads one file. Two films of one title and year are told apart by their articles."""
    collector.start(file.name)
    for collector.line, value in _values(file):
        entry = {k.strip().lower(): v for k, v in value.items()} if isinstance(value, dict) else {}
        title, year, cast = entry.get("title"), entry.get("year"), entry.get("cast") or []
        if not (isinstance(title, str | int) and "cast" in entry and isinstance(cast, list)):
            collector.remark(Reason.MALFORMED, str(value)[:200])
        elif not cast:
            collector.remark(Reason.NO_CAST, str(title))
        else:
            article = "" if collector.verbatim else f"{title}\0{year}\0{entry.get('href') or ''}"
            film = collector.film(str(title), str(year), article)
            for name in cast:
                text, row = name if isinstance(name, str) else "", f"{name}\t{title}\t{year}"
                actor = collector.actor(text)
                if actor is not None and not collector.verbatim and is_debris(text.strip()):
                    collector.ledger.read += 1
                    collector.remark(Reason.DEBRIS, row)
                else:
                    collector.credit(actor, film, row)
