from collections import Counter

import pytest

from fixtures import contents, textbook
from sixdeg import Database, sources


def table_from(folder, name):
    database = Database(folder)
    lengths = Counter(map(len, textbook(database, name).values()))
    return [lengths[n] for n in range(len(lengths))], len(database) - lengths.total()


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("wikipedia", (28_630, 35_375, 133_222)),
        ("princeton", (115_241, 4_188, 202_927)),
        ("cs50", (16, 5, 20)),
    ],
)
def test_a_data_set_gives_its_known_counts(shared, tmp_path, name, counts):
    summary = sources.build(shared / "data" / name, tmp_path, verbatim=name == "wikipedia")
    assert (summary.actors, summary.films, summary.credits) == counts
    if name == "princeton":
        assert table_from(tmp_path, "Bacon, Kevin") == ([1, 1324, 70717, 40862, 1591, 125], 621)
    if name == "wikipedia":
        known = [1, 310, 10604, 11238, 3415, 1028, 99, 9, 9, 2, 2], 1913
        assert table_from(tmp_path, "Kevin Bacon") == known


@pytest.mark.parametrize("name", ["wikipedia", "imdb-movies", "imdb-mixed", "ucsd", "tmdb"])
def test_every_credit_is_stored_merged_or_accounted_for(shared, tmp_path, name):
    summary = sources.build(shared / "data" / name, tmp_path)
    left_out = sum(r.count for r in summary.remarks if " credit" in r.description[:16])
    assert summary.read == summary.credits + summary.repeats + left_out
    assert sources.check(tmp_path).credits == summary.credits > 0


def test_debris_is_not_a_person_and_odd_names_are(shared, tmp_path):
    sources.build(shared / "data/wikipedia", tmp_path)
    database = Database(tmp_path)
    assert not any(name in database for name in ("(narrator)", "&", "and", "Narrated by", "The"))
    assert all(name in database for name in ("will.i.am", "50 Cent", "U2", "Robert Downey, Jr."))
    assert {("Carmen (I)", 1915), ("Carmen (II)", 1915)} <= set(contents(tmp_path))


def test_imdb_dumps_agree_with_a_plain_join(shared, tmp_path):
    def rows(part):
        text = (shared / f"data/imdb-movies/{part}.tsv").read_text()
        return [line.split("\t") for line in text.split("\n")[1:] if line]

    titles, names = (
        {r[0]: r for r in rows("title.basics")},
        dict(r[:2] for r in rows("name.basics")),
    )
    assert sum(row[5] == "\\N" for row in titles.values()) == 637
    joined = {(r[0], r[2]) for r in rows("title.principals") if r[0] in titles and r[2] in names}
    summary = sources.build(shared / "data/imdb-movies", tmp_path, categories=["all"], adult=True)
    people = Counter(names[person] for person in {person for _, person in joined})
    assert (summary.credits, summary.actors) == (len(joined), people.total())
    assert summary.actor_namesakes == sum(count for count in people.values() if count > 1)
    assert summary.films_without_year == len({t for t, _ in joined if titles[t][5] == "\\N"})
