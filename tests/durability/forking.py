"""Forks again and again while other threads work, and has each child use what it inherits."""

import os
import random
import signal
import sys
import threading
import time
import traceback
from pathlib import Path

from sixdeg import Database, DataError, sources
from sixdeg.social import Store

PEOPLE = 20_000
FORKS = 40


def credits(title):
    return (
        (f"P{(n + step) % PEOPLE}", f"{title}{n}") for n in range(PEOPLE) for step in (0, 1, 99)
    )


def in_a_child(check):
    if not (child := os.fork()):
        try:
            signal.alarm(60)
            check()
            os._exit(0)
        finally:
            traceback.print_exc()
            os._exit(1)
    assert os.waitpid(child, 0)[1] == 0


def fork_during(work, check, chance):
    stop = threading.Event()
    failures = []

    def repeat():
        try:
            while not stop.is_set():
                work()
        except BaseException as error:
            failures.append(error)

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    for _ in range(FORKS):
        time.sleep(chance.uniform(0, 0.02))
        in_a_child(check)
    stop.set()
    thread.join()
    assert not failures, failures


def searches(folder, chance):
    sources.build(credits("F"), folder)
    current = [Database(folder)]
    right = current[0].chain("P0", "P5000")

    def work():
        current[0] = Database(folder)
        current[0].prepare()
        current[0].chain("P1", "P7000")

    def check():
        current[0].prepare()
        assert current[0].chain("P0", "P5000") == right
        assert current[0].find("P123")[0].name == "P123"

    fork_during(work, check, chance)
    batch = current[0].chains([("P0", "P5000")] * 3000, jobs=2)
    next(batch)
    in_a_child(lambda: sys.exit("wrong chains") if list(batch) != [right] * 2999 else None)


def writer(folder, chance):
    store = Store(folder)
    store.insert("First", 1, "x")
    acknowledged = []

    def work():
        store.insert(name := f"P{len(acknowledged)}", 1, "x")
        store.add_friend(name, "First")
        acknowledged.append(name)

    def check():
        assert {friend.name for friend in store.friends("First")} >= set(acknowledged)
        try:
            store.insert("Child", 1, "x")
        except DataError:
            store.close()
        else:
            raise AssertionError("two writers")

    fork_during(work, check, chance)
    assert [friend.name for friend in Store(folder).friends("First")] == acknowledged


def build(folder, chance):
    def work():
        sources.build([("Al", "Parent's")], folder)

    def check():
        sources.build([("Al", "Child's")], folder)
        assert sources.check(folder).sound

    fork_during(work, check, chance)


if __name__ == "__main__":
    globals()[sys.argv[1]](Path(sys.argv[2]), random.Random(1))
