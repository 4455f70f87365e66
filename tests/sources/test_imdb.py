import gzip

import pytest

from fixtures import IMDB, contents
from sixdeg import ArgumentError, DataError, sources

FILMS = {
    ('"Open', 1990): ["Zoë", "Al (I)"],
    ("Twin (I)", None): ["Al (II)"],
    ("Twin (II)", None): ["Zoë"],
}


def build(folder, save=str.encode, **options):
    for name, text in IMDB.items():
        (folder / name).write_bytes(save(text))
    return sources.build(folder, folder / "db", **options)


def as_csv(text):
    return text.replace('"Open', '"""Open"').replace("\t", ",").encode()


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: gzip.compress(text[:99].encode()) + gzip.compress(text[99:].encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("ë", "e\u0308").encode("utf-16"),
        lambda text: text.encode("cp1252"),
        as_csv,
    ],
)
def test_the_dumps_give_actors_in_films_and_account_for_every_other_row(tmp_path, save):
    summary = build(tmp_path, save)
    assert contents(tmp_path / "db") == FILMS
    assert (summary.read, summary.repeats) == (11, 1)
    assert {r.reason: (r.count, r.examples[0].split(": ")[0][-7:]) for r in summary.remarks} == {
        "malformed": (1, "line 13"),
        "no-name": (2, " line 7"),
        "no-title": (1, " line 9"),
        "repeated-id": (1, " line 7"),
        "no-cast": (1, " line 8"),
        "other-type": (1, "line 10"),
        "adult": (1, "line 11"),
        "other-category": (1, "line 12"),
    }


def test_flags_widen_and_narrow_what_is_taken(tmp_path):
    build(tmp_path, title_types=["MOVIE", "tvEpisode"], categories=["all"], adult=True)
    more = {title for title, _ in contents(tmp_path / "db").keys() - FILMS.keys()}
    assert more == {"Chat", "Blue", "Portrait"}
    build(tmp_path, portable=True)
    assert list(contents(tmp_path / "db")) == [('"Open', 1990)]
    with pytest.raises(ArgumentError, match="tvMovie"):
        build(tmp_path, title_types=["film"])
    with pytest.raises(DataError, match=r"principals.tsv, line 13"):
        build(tmp_path, strict=True)


def test_a_cut_dump_or_a_nul_builds_nothing(tmp_path):
    with pytest.raises(DataError, match="cut short"):
        build(tmp_path, lambda text: gzip.compress(text.encode())[:-4])
    with pytest.raises(DataError, match="line 2 holds a NUL"):
        build(tmp_path, lambda text: text.replace("Open", "O\0").encode())
    assert not (tmp_path / "db").exists()
