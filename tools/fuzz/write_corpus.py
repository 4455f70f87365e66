"""Writes valid inputs for the fuzzers to start from, into `corpus/TARGET`."""

import random
import tempfile
from pathlib import Path

from sixdeg import _core

CORPUS = Path(__file__).parent / "corpus"


def database(chance: random.Random) -> bytes:
    builder = _core.Builder()
    size = chance.randint(2, 12)
    actors = [builder.add_actor("a" * chance.randint(0, 5) + str(n)) for n in range(size)]
    for _ in range(size):
        film = builder.add_film("f" * chance.randint(1, 5), chance.randint(1990, 1993))
        for actor in chance.sample(actors, min(size, chance.randint(1, 3))):
            builder.add_credit(actor, film)
    with tempfile.TemporaryDirectory() as folder:
        builder.finish(big_endian=chance.random() < 0.5).install(folder)
        first, second = (path.read_bytes() for path in sorted(Path(folder).iterdir()))
    return len(first).to_bytes(2, "little") + first + second


def packed(chance: random.Random) -> bytes:
    """A packed network of one block, without the checksum that ends it."""
    loader = _core.NetworkLoader()
    for _ in range(chance.randint(1, 20)):
        loader.add_edge(str(chance.randrange(10)), str(chance.randrange(10)))
    loader.name("1", "Al")
    pieces: list[bytes] = []
    _core.pack(loader.finish(is_directed=chance.random() < 0.5), False, pieces.append)
    return b"".join(pieces)[:-4]


def text(chance: random.Random) -> bytes:
    """The first byte chooses what reads the text, and the second its layout."""
    choice, content = chance.choice(
        [
            (0, b"tt2\tmovie\tB\t0\t\\N\ntt2\t2\tnm2\tactress\nnm2\tBo\n"),
            (20, b"Al,30,Vet,Bo\nBo,4,,\n"),
            (chance.randrange(50, 150), b'"Al, Bo (voice)",B (1990),1.99e3,1,2\nD&apos;Cy,B,,1\n'),
            (51, b"\"[{'name': 'Al', 'id': 1}, 'B\\u00e9']\",B,1990-01-02\n"),
            (chance.randrange(150, 256), b"1 2 3\n# note\n3,4.0\ne Lee, Al\t1e+02\n"),
        ]
    )
    return bytes([choice, chance.choice([12, chance.randrange(256)])]) + content


if __name__ == "__main__":
    for target in (database, packed, text):
        (CORPUS / target.__name__).mkdir(parents=True, exist_ok=True)
        for seed in range(30):
            (CORPUS / target.__name__ / f"valid-{seed}").write_bytes(target(random.Random(seed)))
