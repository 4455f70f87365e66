import pytest

from fixtures import sixdeg, sixdeg_json, write_database
from sixdeg import Database, Film, Network, UnknownNameError

BUSY = {"Mike Myers": 40, "Martin Short": 30, "Tom Lee (II)": 9, "Meryl Streep": 50}
OBSCURE = [
    *("Michaela Myers", "Martin Shorta", "Tom Lee (I)", "Penélope Cruz", "Bacon, Kevin", "Cher"),
    *("Robert De Niro", "Samuel L. Jackson", "Ann Jackson", "Søren O'Neil", "tom lee", "&", "周迅"),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    films = {(f"Film {n}", 2000): [p for p in BUSY if BUSY[p] > n] for n in range(50)}
    return write_database(tmp_path_factory.mktemp("db"), films | {("Beach, The", 1999): OBSCURE})


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Martin Shorts", "Martin Short"),
        ("Michael Myers", "Mike Myers"),
        ("michael meyers", "Mike Myers"),
        ("Michaela Myers", "Michaela Myers"),
        ("MARTIN  SHORTA", "Martin Shorta"),
        ("penelope cruz", "Penélope Cruz"),
        ("Pene\u0301lope Cruz", "Penélope Cruz"),
        ("Kevin Bacon", "Bacon, Kevin"),
        ("Kevin Bcaon", "Bacon, Kevin"),
        ("Streep, Meryl", "Meryl Streep"),
        ("Streep Meryl", "Meryl Streep"),
        ("streep", "Meryl Streep"),
        ("robert deniro", "Robert De Niro"),
        ("deniro", "Robert De Niro"),
        ("Samuel Jackson", "Samuel L. Jackson"),
        ("soren oneil", "Søren O'Neil"),
        ("Tom Lee", "Tom Lee (II)"),
        ("tom lee (i)", "Tom Lee (I)"),
        ("tom lee", "tom lee"),
        ("&", "&"),
        ("周 迅", "周迅"),
    ],
)
def test_the_name_that_was_meant_comes_first_and_is_used(folder, typed, meant):
    assert Database(folder).find(typed)[0].name == meant
    done = sixdeg("credits", typed, "--data", folder, "--format", "json")
    assert f'"name": "{meant}"' in done.out
    assert (meant in done.err) == (typed != meant)


@pytest.mark.parametrize("typed", ["Xqzzy Plugh", "Chet", "Jackson", "mer", "", "?", "a" * 99_999])
def test_nonsense_and_guesses_get_an_error_and_not_a_stranger(folder, typed):
    assert "No one is named" in sixdeg("credits", typed, "--data", folder, status=2).err


def test_a_substitution_lists_the_namesakes_with_a_film_each(folder):
    lines = sixdeg("credits", "Tom Lee", "--data", folder).err.splitlines()
    assert lines[0] == 'Taking "Tom Lee" as Tom Lee (II), of Film 0 (2000).'
    assert "  Passed over: Tom Lee (I), of Beach, The (1999)" in lines
    refusal = sixdeg("credits", "Tom Lee", "--exact", "--data", folder, status=2).err
    assert 'Did you mean "Tom Lee (II)"' in refusal


def test_python_stays_exact_and_suggests(folder):
    with pytest.raises(UnknownNameError) as caught:
        Database(folder).credits("Martin Shorts")
    assert caught.value.suggestions[0] == "Martin Short"
    assert Database(folder).find("mer", 1) == [("Meryl Streep", 50, Film("Film 0", 2000))]


def test_titles_are_forgiven_too(folder):
    assert sixdeg_json("cast", "the beech", "--data", folder)["film"] == "Beach, The"
    assert sixdeg_json("find", "zzzzz", "--data", folder, status=1)["matches"] == []


def test_a_number_is_never_a_typo(tmp_path):
    titles = ["Rocky", "Rocky IV", "Men in Black 3", "The Godfather", "The Godfather Part II"]
    write_database(tmp_path, {(title, 2000): ["User 12345"] for title in titles})
    for typed, meant in [("Rocky 4", 1), ("the godfather 2", 4), ("Godfather", 3)]:
        assert sixdeg_json("cast", typed, "--data", tmp_path)["film"] == titles[meant]
    assert "Men in Black 3" in sixdeg("cast", "Men in Black 2", "--data", tmp_path, status=2).err
    sixdeg("credits", "User 12346", "--data", tmp_path, status=2)


def test_a_hero_is_found_with_two_words_run_together(shared):
    heroes = Network(*(shared / f"data/marvel/Marvel-{part}.txt" for part in ("graph", "names")))
    assert heroes.find("spiderman")[0].name == "SPIDER-MAN/PETER PAR"
    assert heroes.find("ironman")[0].name == "IRON MAN/TONY STARK"
