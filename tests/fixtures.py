"""What many tests need: places, a way to run the commands, and independent references."""

import json
import subprocess
import sys
import time
from collections import deque
from pathlib import Path

from sixdeg import _core

ROOT = Path(__file__).parent.parent
GOLDEN = ROOT / "golden"
SHARED = ROOT.parent / "shared"
BIN = Path(sys.executable).parent


def run(program, *arguments, stdin=b"", **options):
    """Runs an installed command. No command may ever end in a traceback or a panic."""
    stdin = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run(
        [BIN / program, *(a if isinstance(a, bytes) else str(a) for a in arguments)],
        input=stdin,
        capture_output=True,
        timeout=300,
        **options,
    )
    assert b"Traceback" not in done.stderr, done.stderr.decode()
    assert b"panicked" not in done.stderr, done.stderr.decode()
    done.out, done.err = (s.decode(errors="replace") for s in (done.stdout, done.stderr))
    return done


def sixdeg(*arguments, status=0, **options):
    done = run("sixdeg", *arguments, **options)
    assert done.returncode == status, done.out + done.err
    return done


def sixdeg_json(*arguments, **options):
    return json.loads(sixdeg(*arguments, "--format", "json", **options).out)


def write_database(folder, films):
    """Writes {(title, year): cast} with lists in the order given."""
    builder, actors = _core.Builder(), {}
    for (title, year), cast in films.items():
        film = builder.add_film(title, year)
        for name in cast:
            if name not in actors:
                actors[name] = builder.add_actor(name)
            builder.add_credit(actors[name], film)
    builder.finish().install(folder)
    return folder


def line_of_films(length):
    """P0 to P<length>, one film between each and the next."""
    return {(f"F{n}", 2000): [f"P{n}", f"P{n + 1}"] for n in range(length)}


def textbook(database, source, allowed=lambda person_or_film: True):
    """The handout's queue search: the links to everyone whom `source` reaches."""
    chains, seen, queue = {source: ()}, set(), deque([source])
    while queue:
        actor = queue.popleft()
        for film in filter(allowed, database.credits(actor)):
            if film not in seen:
                seen.add(film)
                for costar in filter(allowed, database.cast(film)):
                    if costar not in chains:
                        chains[costar] = (*chains[actor], (actor, film, costar))
                        queue.append(costar)
    return chains


def write_suite(folder, cases, settings=""):
    """Writes {name: (input, golden)}, with no golden where that is None."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, texts in cases.items():
        for suffix, text in zip((".in", ".out"), texts, strict=True):
            if text is not None:
                (folder / f"{name}{suffix}").write_bytes(
                    text.encode() if isinstance(text, str) else text
                )
    if settings:
        (folder / "suite.toml").write_text(settings)
    return folder


def python(script):
    return [sys.executable, "-S", "-c", script]


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
