"""Data without ids: one person under two spellings, and two people under one name."""

import pytest

from sixdeg import Database, sources

SPELLINGS = [
    ("Zoe Varga", "A"),
    ("Zoë Varga", "B"),
    ("Zoë Varga", "C"),
    ("कमल", "A"),
    ("कोमल", "A"),
]


def remarks(summary):
    return {remark.reason: remark.examples for remark in summary.remarks}


def test_spellings_that_differ_in_accents_are_reported_and_merged_on_request(tmp_path):
    summary = sources.build(SPELLINGS, tmp_path)
    assert (remarks(summary), summary.actors) == ({"accents": ['"Zoe Varga ~ Zoë Varga"']}, 4)
    assert "merge_accents=True" in str(summary)
    summary = sources.build(SPELLINGS, tmp_path, merge_accents=True)
    assert (list(remarks(summary)), summary.actors, summary.credits) == (["accents-merged"], 3, 5)
    assert [film.title for film in Database(tmp_path).credits("Zoë Varga")] == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("years", "careers"),
    [
        ([1917, 1928, 1968, 1995, 2023], [[1917, 1928], [1968, 1995, 2023]]),
        ([1930, None, 1990], [[1930, None], [1990]]),
        ([1900, 1960, 2020], [[1900], [1960], [2020]]),
        ([1932, 1944, 1976, 1997, 2012], None),
        ([1960, 2008], None),
    ],
)
def test_a_career_that_cannot_be_one_persons_is_reported_and_split_on_request(
    tmp_path, years, careers
):
    credits = [("Al Roy", f"Film {n}", year) for n, year in enumerate(years)]
    summary = sources.build(credits, tmp_path)
    assert (summary.actors, "long-career" in remarks(summary)) == (1, bool(careers))
    sources.build(credits, tmp_path, split_careers=True)
    db = Database(tmp_path)
    assert [[film.year for film in db.credits(name)] for name in db] == (careers or [years])
    assert ("Al Roy (II)" in db) == bool(careers)


def test_people_with_ids_are_left_as_they_are(tmp_path):
    credits = [
        sources.Credit("Zoe", "A", 1917, actor_id=1),
        sources.Credit("Zoe", "B", 2020, actor_id=1),
        sources.Credit("Zoë", "B", 2020, actor_id=2),
    ]
    summary = sources.build(credits, tmp_path, merge_accents=True, split_careers=True)
    assert (summary.actors, summary.remarks) == (2, [])


def test_wikipedias_two_harrison_fords_are_parted(shared, tmp_path):
    sources.build(shared / "data/wikipedia", tmp_path, merge_accents=True, split_careers=True)
    db = Database(tmp_path)
    years = [[film.year for film in db.credits(f"Harrison Ford ({n})")] for n in ("I", "II")]
    assert [(min(own), max(own)) for own in years] == [(1917, 1928), (1968, 2023)]
    assert db.resolve("Harrison Ford").name == "Harrison Ford (II)"
    assert db.resolve("Penelope Cruz").name == "Penélope Cruz"
