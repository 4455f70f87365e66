import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fixtures import contents, sixdeg, sixdeg_json, write_database
from sixdeg import Database, sources

TEXT = st.text(st.sampled_from("ab =+'\",;\té\u0301\\N\n"), min_size=1, max_size=5)
YEAR = st.none() | st.integers(1900, 2154)


def files(folder):
    return [(folder / name).read_bytes() for name in ("actors.data", "movies.data")]


@pytest.mark.parametrize("name", ["credits.csv", "credits.parquet"])
@given(st.dictionaries(st.tuples(TEXT, YEAR), st.lists(TEXT, min_size=1, unique=True), min_size=1))
@pytest.mark.slow
def test_any_export_builds_the_same_bytes(tmp_path_factory, name, films):
    folder = tmp_path_factory.mktemp("export")
    sources.export(write_database(folder / "old", films), folder / name)
    sources.build(folder / name, folder / "new", strict=True)
    assert files(folder / "new") == files(folder / "old")


@pytest.mark.parametrize("name", ["credits.csv", "credits.parquet", None])
def test_shuffled_lists_and_people_with_no_film_survive(shared, tmp_path, name):
    sources.build(shared / "data/cs50", tmp_path / "cs50")
    for original in (shared / "databases/wikipedia", tmp_path / "cs50"):
        if name:
            sixdeg("export", "--data", original, "-o", tmp_path / name)
        sources.build(tmp_path / name if name else original, tmp_path / "new")
        assert files(tmp_path / "new") == files(original)


def test_a_name_in_an_export_is_not_a_formula(tmp_path):
    write_database(tmp_path, {("+1", 2013): ["=cmd()"]})
    assert sixdeg("export", "--data", tmp_path).out.split("\n")[1] == "'=cmd(),'+1,2013,0,0"


def test_check_describes_a_sound_database(shared):
    report = sixdeg_json("check", shared / "databases/princeton")
    assert [report[key] for key in ("sound", "portable", "byte_order", "actors", "credits")] == [
        *(True, True, "big-endian", 115_241, 202_927)
    ]


def test_check_says_no_to_damage_and_refuses_a_missing_database(tiny, tmp_path):
    data = shutil.copytree(tiny, tmp_path / "data")
    with (data / "movies.data").open("ab") as file:
        file.write(b"more")
    assert contents(data) == contents(Database(tiny))
    assert "movies.data" in sixdeg("check", data, status=1).out
    (data / "actors.data").write_bytes(b"")
    assert "empty" in sixdeg("check", data, status=1).out
    assert "no database here" in sixdeg("check", tmp_path, status=2).err
