"""The social store at 1M and 10M users, with friend and range queries beside indexed SQLite."""

import argparse
import random
import shutil
import sqlite3
import statistics
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from benchmarks._measure import CACHE, cost, duration, seconds, table
from sixdeg.social import Store

LISTED, RANGE, QUERIES = 4, 50, 5000
FRIENDS = """select f.name, f.age, f.occupation from people p join friends on person = p.id
             join people f on f.id = friend where p.name = ?"""
BETWEEN = "select name, age, occupation from people where name between ? and ? order by name"


def name(number: int) -> str:
    """Unique, and in no relation to the order of the file."""
    return f"User {number * 2_654_435_761 % 2**32:010}"


def write_inputs(folder: Path, users: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    names, own = list(map(name, range(users))), np.arange(users)[:, None]
    listed = (own + np.random.default_rng(1).integers(1, users, (users, LISTED))) % users
    with (folder / "people.csv").open("w") as file:
        for n, friends in enumerate(listed):
            file.write(f"{names[n]},{n % 90},Job {n % 500},{','.join(names[f] for f in friends)}\n")
    pairs = np.sort(np.concatenate([own * users + listed, listed * users + own]), axis=None)
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    (folder / "draft").unlink(missing_ok=True)
    with sqlite3.connect(folder / "draft") as sql:
        sql.executescript("""
            pragma journal_mode = off;
            create table people (id integer primary key, name text, age integer, occupation text);
            create table friends (person integer, friend integer, primary key (person, friend))
                without rowid""")
        rows = ((n, names[n], n % 90, f"Job {n % 500}") for n in range(users))
        sql.executemany("insert into people values (?, ?, ?, ?)", rows)
        insert = f"insert into friends select value / {users}, value % {users} from json_each(?)"
        for part in np.array_split(pairs, 100):
            sql.execute(insert, [str(part.tolist())])
        sql.execute("create unique index by_name on people (name)")
    sql.close()
    (folder / "draft").rename(folder / "people.sqlite")


def race(
    ours: Callable[..., Sequence[object]],
    sql: sqlite3.Connection,
    query: str,
    inputs: Sequence[tuple[str, ...]],
) -> str:
    def theirs(*given: str) -> Sequence[object]:
        return sql.execute(query, given).fetchall()

    assert all(set(ours(*given)) == set(theirs(*given)) for given in inputs)

    def timed(answer: Callable[..., Sequence[object]]) -> float:
        return seconds(lambda: [len(answer(*given)) for given in inputs])

    rounds = [(timed(ours), timed(theirs)) for _ in range(5)]
    mine, other = (statistics.median(times) / len(inputs) for times in zip(*rounds, strict=True))
    return f"{duration(mine)}, SQLite {duration(other)}"


def measure(users: int) -> list[str]:
    folder = CACHE / f"social-{users}"
    if not (folder / "people.sqlite").exists():
        write_inputs(folder, users)
    shutil.rmtree(folder / "store", ignore_errors=True)
    script = f"from sixdeg.social import Store; store = Store({str(folder / 'store')!r})"
    load = cost([sys.executable, "-c", f"{script}; store.load({str(folder / 'people.csv')!r})"])
    reopen = cost([sys.executable, "-c", script])
    store, sql = Store(folder / "store"), sqlite3.connect(folder / "people.sqlite")
    sql.execute("pragma cache_size = -2000000")
    chosen = [name(n) for n in random.Random(1).sample(range(users), QUERIES)]
    spans = [(low, f"User {int(low[5:]) + RANGE * 2**32 // users:010}") for low in chosen]
    return [
        f"{users:,}",
        *(f"{duration(one.seconds)}, {one.peak_mb:,.0f} MB" for one in (load, reopen)),
        race(store.friends, sql, FRIENDS, [(one,) for one in chosen]),
        race(store.between, sql, BETWEEN, spans),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("users", nargs="*", type=int, default=[1_000_000, 10_000_000])
    rows = map(measure, parser.parse_args().users)
    table(["Users", "Load", "Reopen", "Friends of one", f"Range of {RANGE}"], *rows)


if __name__ == "__main__":
    main()
