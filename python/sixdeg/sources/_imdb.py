"""IMDb's three dumps. The core reads them; any that was saved another way is converted first."""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sixdeg import _arguments, _core
from sixdeg._files import reported
from sixdeg._progress import Progress
from sixdeg._reading.table import Table
from sixdeg._reading.text import TextFile
from sixdeg.sources._collector import Collector
from sixdeg.sources._summary import Reason

#: The columns that are read from each file, in the order in which the core takes the files.
PARTS = {
    "title.basics": ["tconst", "titleType", "primaryTitle", "isAdult", "startYear"],
    "title.principals": ["tconst", "ordering", "nconst", "category"],
    "name.basics": ["nconst", "primaryName"],
}
TITLE_TYPES = (
    *("movie", "short", "tvEpisode", "tvMiniSeries", "tvMovie", "tvPilot", "tvSeries"),
    *("tvShort", "tvSpecial", "video", "videoGame"),
)
CATEGORIES = (
    *("actor", "actress", "self", "archive_footage", "archive_sound", "casting_director"),
    *("cinematographer", "composer", "director", "editor", "producer", "production_designer"),
    "writer",
)


@dataclass(frozen=True)
class Wanted:
    """Which credits to take. An empty list takes every kind."""

    title_types: list[str]
    categories: list[str]
    adult: bool
    portable: bool


def wanted(
    title_types: Sequence[str], categories: Sequence[str], adult: bool, portable: bool
) -> Wanted:
    """What a caller asked for, checked."""
    return Wanted(
        _kinds(title_types, "A title type", TITLE_TYPES),
        _kinds(categories, "A category", CATEGORIES),
        bool(adult),
        bool(portable),
    )


def _kinds(given: Sequence[str], what: str, known: Sequence[str]) -> list[str]:
    spellings = {kind.lower(): kind for kind in known}
    kinds = [
        _arguments.text(kind, what)
        for kind in (given if isinstance(given, list | tuple | set) else [given])
    ]
    kinds = [spellings.get(kind.lower(), kind) for kind in kinds or [""]]
    for kind in kinds:
        _arguments.choice(kind, what, [*known, "all"])
    return [] if "all" in kinds else kinds


def read(
    files: dict[str, TextFile], collector: Collector, wanted: Wanted, progress: Progress
) -> None:
    """Reads the three files, given by the names in `PARTS`."""
    dumps = [files[part] for part in PARTS]

    def ingest(paths: list[Path]) -> bool:
        sizes = [path.stat().st_size for path in paths]
        outcome = _core.ingest_imdb(
            collector.builder, paths, wanted, lambda n, done: progress([*PARTS][n], done, sizes[n])
        )
        credits, remarks = outcome or (0, [])
        collector.ledger.read += credits
        for name, count, examples in remarks:
            reason = Reason[re.sub(r"\B(?=[A-Z])", "_", name).upper()]
            for number, line, text in examples:
                collector.ledger.remark(reason, f"{dumps[number].name}, line {line}", text, count)
                count = 0
        return outcome is not None

    if not ingest([file.path for file in dumps]):
        with reported("convert it", dumps[0].path), tempfile.TemporaryDirectory() as folder:
            ingest([_convert(files[part], Path(folder, part), PARTS[part]) for part in PARTS])


def _convert(file: TextFile, copy: Path, columns: list[str]) -> Path:
    """Writes the wanted columns as IMDb would, each row on the line that it was on."""
    table = Table(file, {column: [column] for column in columns}, columns)
    literal = table.header.separator == "\t" and '"' not in table.header_text
    with copy.open("w", encoding="utf-8", newline="") as out:
        out.write("\t".join(columns) + "\n")
        written = 1
        for line, values, cells, overflows in table.records(quotes=not literal):
            row = [" | ".join(cells)] if overflows else values
            out.write("\n" * (line - written - 1))
            out.write("\t".join(re.sub(r"[\t\n]", " ", cell) for cell in row) + "\n")
            written = line
    return copy
