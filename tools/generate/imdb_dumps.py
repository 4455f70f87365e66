"""Three gzipped files shaped like IMDb's: 11M titles, 14M names and 90M principals at scale 1."""

import argparse
import gzip
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from generate._words import Words

TITLES, NAMES, PRINCIPALS = 11_000_000, 14_000_000, 90_000_000
_CHUNK = 250_000
_TYPES = {"tvEpisode": 77, "short": 9, "movie": 6.5, "video": 2.7, "tvSeries": 2.4, "tvMovie": 2.4}
_CATEGORIES = {"actor": 24, "actress": 18, "self": 14, "writer": 12, "director": 9, "producer": 8}
_CATEGORIES |= {"editor": 5, "cinematographer": 4, "composer": 4, "archive_footage": 2}
_GENRES = {"Drama": 5, "Comedy": 4, "Documentary": 2, "Action,Crime,Drama": 2, "\\N": 1}
_HEADERS = {
    "title.basics": "tconst titleType primaryTitle originalTitle isAdult startYear endYear "
    "runtimeMinutes genres",
    "title.principals": "tconst ordering nconst category job characters",
    "name.basics": "nconst primaryName birthYear deathYear primaryProfession knownForTitles",
}


def _pick(chance: np.random.Generator, weights: Mapping[str, float], count: int) -> pa.Array:
    shares = np.array(list(weights.values())) / sum(weights.values())
    return pa.array(list(weights)).take(chance.choice(len(shares), count, p=shares))


def _text(numbers: object) -> pa.Array:
    return pa.array(numbers).cast(pa.string())


def _ids(prefix: str, numbers: object) -> pa.Array:
    return pc.binary_join_element_wise(prefix, pc.ascii_lpad(_text(numbers), 7, "0"), "")


def _nulled(chance: np.random.Generator, share: float, values: pa.Array) -> pa.Array:
    return pc.if_else(chance.random(len(values)) < share, "\\N", values)


def _columns(part: str, scale: float, chance: np.random.Generator) -> Iterator[list[object]]:
    """Title ids are multiples of 3, so they have gaps, and 7 or 8 digits."""
    titles, names = int(TITLES * scale), int(NAMES * scale)
    words = Words(chance)
    roles = pa.array([f'["{name}"]' for name in words.names(200_000)])
    total = names if part == "name.basics" else titles
    for start in range(0, total, _CHUNK):
        numbers = np.arange(start, min(total, start + _CHUNK)) + 1
        count = len(numbers)
        years = _text(2027 - np.minimum(chance.exponential(20, count), 135).astype(int))
        if part == "title.basics":
            opening = _pick(chance, {"": 2000, '"': 1}, count)
            text = pc.binary_join_element_wise(opening, pa.array(words.titles(count)), "")
            yield [
                *(_ids("tt", 3 * numbers), _pick(chance, _TYPES, count), text, text),
                *(_pick(chance, {"0": 97, "1": 3}, count), _nulled(chance, 0.12, years), "\\N"),
                _nulled(chance, 0.65, _text(chance.integers(5, 180, count))),
                _pick(chance, _GENRES, count),
            ]
        elif part == "name.basics":
            known = [_ids("tt", 3 * chance.integers(1, titles, count)) for _ in range(2)]
            yield [
                *(_ids("nm", numbers), _nulled(chance, 1e-5, pa.array(words.names(count)))),
                *(_nulled(chance, 0.95, years), "\\N", _pick(chance, _CATEGORIES, count)),
                pc.binary_join_element_wise(*known, ","),
            ]
        else:
            sizes = chance.poisson(PRINCIPALS / TITLES, count)
            title = np.repeat(numbers, sizes)
            rows = len(title)
            ordering = np.arange(rows) - np.repeat(np.cumsum(sizes) - sizes, sizes) + 1
            # A few ids pass the last name, and dangle. Neighbouring episodes share a regular cast.
            anyone = (1.0002 * names * chance.random(rows) ** 3).astype(int) + 1
            regular = (title // 40 * 7919 + ordering * 104_729) % names + 1
            person = np.where(chance.random(rows) < 0.6, regular, anyone)
            role = roles.take(person % len(roles))
            category = _pick(chance, _CATEGORIES, rows)
            yield [
                *(_ids("tt", 3 * title), _text(ordering), _ids("nm", person), category, "\\N"),
                pc.if_else(pc.starts_with(category, "act"), role, "\\N"),
            ]


def _write(folder: Path, part: str, scale: float, seed: int) -> None:
    chance = np.random.default_rng([seed, list(_HEADERS).index(part)])
    draft = folder / f".{part}"
    with gzip.GzipFile(draft, "wb", compresslevel=4, mtime=0) as file:
        file.write(_HEADERS[part].replace(" ", "\t").encode() + b"\n")
        for columns in _columns(part, scale, chance):
            lines = pc.binary_join_element_wise(*columns, "\t")
            whole = pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "\n")
            file.write(whole[0].as_buffer())
            file.write(b"\n")
    draft.rename(folder / f"{part}.tsv.gz")


def generate(folder: Path, scale: float = 1, seed: int = 1) -> list[Path]:
    """Writes the files that are not there yet, and returns all three."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = {part: folder / f"{part}.tsv.gz" for part in _HEADERS}
    with ProcessPoolExecutor() as pool:
        missing = sorted((part for part in paths if not paths[part].exists()), reverse=True)
        for job in [pool.submit(_write, folder, part, scale, seed) for part in missing]:
            job.result()
    return list(paths.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--seed", type=int, default=1)
    generate(**vars(parser.parse_args()))
