import os
import pickle
import random
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

import sixdeg
from fixtures import GOLDEN, line_of_films, textbook, write_database
from sixdeg import ArgumentError, Database, DataError, Film, SixdegError, UnknownNameError
from sixdeg._course.demo import demo_image
from sixdeg.social import Store


def test_credits_and_casts_come_in_stored_order(tmp_path):
    db = Database(write_database(tmp_path, {("Z", 2001): ["Bo", "Al"], ("A", None): ["Bo"]}))
    assert db.credits("Bo") == [Film("Z", 2001), Film("A", None)]
    assert db.cast(Film("Z", 2001)) == ["Bo", "Al"]
    assert db.cast(Film("A")) == ["Bo"]
    assert (len(db), list(db.names()), list(db.films())) == (
        2,
        ["Al", "Bo"],
        [("A", None), ("Z", 2001)],
    )


def test_a_year_out_of_range_is_not_the_unknown_year(tmp_path):
    db = Database(write_database(tmp_path, {("A", None): ["Bo"]}))
    for year in (1800, 2155, 10**30):
        with pytest.raises(UnknownNameError):
            db.cast(Film("A", year))


def test_a_wrong_year_suggests_the_right_one(tiny):
    with pytest.raises(UnknownNameError) as raised:
        Database(tiny).cast(Film("Clerks", 1994))
    assert raised.value.suggestions[0] == "Clerks (1993)"
    assert pickle.loads(pickle.dumps(raised.value)).suggestions == raised.value.suggestions


def test_there_is_no_limit_on_degrees_unless_one_is_given(tmp_path):
    db = Database(write_database(tmp_path, line_of_films(300) | {("Alone", 2000): ["Hermit"]}))
    assert db.chain("P0", "P300").degrees == 300
    assert db.chain("P0", "P6", max_degrees=6).degrees == 6
    assert db.chain("P0", "P7", max_degrees=6) is None
    assert db.chain("P0", "P7", max_degrees=10**40).degrees == 7
    assert db.chain("P0", "Hermit") is None
    assert db.chain("P0", "P0", max_degrees=0).links == ()


@pytest.mark.parametrize("name", ["wikipedia", "princeton"])
def test_chains_on_real_data_are_the_textbook_ones(shared, name):
    db = Database(shared / "databases" / name)
    chance, names = random.Random(1), list(db.names())
    for source in chance.sample(names, 3):
        expected = textbook(db, source)
        for target in chance.sample(names, 1500):
            chain = db.chain(source, target)
            assert (chain and chain.links) == expected.get(target)


def test_latin1_names_are_read_and_found_as_text(shared):
    assert Database(shared / "databases/princeton").credits("Osorio Gómez, Jaime")


def test_threads_sharing_a_database_get_the_same_chains():
    db = Database.demo()
    pairs = list(zip(db.names(), reversed(list(db.names())), strict=True))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda pair: db.chain(*pair), pairs)) == [db.chain(*p) for p in pairs]


def test_a_pickle_opens_from_another_folder(tiny, tmp_path, monkeypatch):
    monkeypatch.chdir(tiny.parent)
    pickled = pickle.dumps([Database("data"), Database.demo()])
    monkeypatch.chdir(tmp_path)
    stored, demo = pickle.loads(pickled)
    assert "Liberace" in stored
    assert "Kevin Bacon" in demo


def test_a_closed_database_says_so(tiny):
    with Database(tiny) as db:
        assert "Cher" in db
    with pytest.raises(SixdegError, match="closed"):
        db.credits("Cher")


@pytest.mark.parametrize(
    "misuse",
    [
        lambda db: db.chain("Cher", None),
        lambda db: db.chain("Cher", "Madonna", -1),
        lambda db: db.chain("Cher", "Madonna", 1.5),
        lambda db: db.credits(b"Cher"),
        lambda db: db.cast("Clerks"),
        lambda db: db.cast(("Clerks", "1993")),
        lambda db: Database(3),
        lambda db: Database(""),
        lambda db: Database("a\0b"),
    ],
)
def test_a_wrong_argument_is_our_own_error(tiny, misuse):
    with pytest.raises(ArgumentError):
        misuse(Database(tiny))


@pytest.mark.parametrize("name", ["", "Cher\0", "\udc80", "Z" * 100_000], ids=len)
def test_an_impossible_name_is_merely_unknown(tiny, name):
    with pytest.raises(UnknownNameError) as raised:
        Database(tiny).credits(name)
    assert len(str(raised.value)) < 300


def test_a_named_pipe_in_place_of_a_file_does_not_hang(tiny, tmp_path):
    shutil.copy(tiny / "actors.data", tmp_path)
    os.mkfifo(tmp_path / "movies.data")
    with pytest.raises(DataError, match=r"movies\.data: not a regular file"):
        Database(tmp_path)


def test_the_writer_reproduces_the_handouts_bytes(shared, tiny, tmp_path):
    films = {
        ("Clerks", 1993): ["Cher", "Liberace"],
        ("Moonstruck", 1988): ["Cher", "Liberace", "Madonna"],
        ("Zoolander", 1999): ["Liberace", "Madonna"],
    }
    for folder in (write_database(tmp_path, films), tiny):
        for name in ("actors.data", "movies.data"):
            assert (folder / name).read_bytes() == (shared / "databases/tiny" / name).read_bytes()


def test_the_demo_is_large_connected_and_the_one_under_golden(tmp_path):
    db = Database.demo()
    films = list(db.films())
    assert len(films) >= 400
    assert all(len(db.cast(film)) >= 5 and film.year >= 1930 for film in films)
    assert len(textbook(db, "Kevin Bacon")) == len(db)
    demo_image().install(tmp_path)
    for file in tmp_path.iterdir():
        assert file.read_bytes() == (GOLDEN / "demo/data" / file.name).read_bytes()


def test_every_exported_name_loads():
    assert all(getattr(sixdeg, name) for name in [*sixdeg.__all__, "__version__"])
    assert not hasattr(sixdeg, "nothing")


def test_what_cannot_be_pickled_says_so(tmp_path):
    with Store(tmp_path) as store:
        for value in (store, Database.demo().all_chains("Cher", "Kevin Bacon")):
            with pytest.raises(ArgumentError, match="cannot be pickled"):
                pickle.dumps(value)
