import itertools
import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.names import as_spoken, gist, misspelt
from fixtures import run, sixdeg, sixdeg_json, write_database
from sixdeg import Database, Film, Network, UnknownNameError
from sixdeg._query import front_ends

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


def test_a_title_is_found_by_another_form_of_its_number_and_not_by_another_number(tmp_path):
    titles = ["Rocky", "Rocky IV", "Men in Black 3", "The Godfather", "The Godfather Part II"]
    write_database(tmp_path, {(title, 2000): ["User 12345"] for title in titles})
    for typed, meant in [("Rocky 4", 1), ("the godfather 2", 4), ("Godfather", 3)]:
        assert sixdeg_json("cast", typed, "--data", tmp_path)["film"] == titles[meant]
    assert "Men in Black 3" in sixdeg("cast", "Men in Black 2", "--data", tmp_path, status=2).err
    sixdeg("credits", "User 12346", "--data", tmp_path, status=2)


def taken(graph, text):
    try:
        return graph.resolve(text).name
    except UnknownNameError:
        return None


@pytest.mark.parametrize(
    ("typed", "meant", "reason"),
    [
        ("Cher", "Cher", "exact"),
        ("cher (i)", "Cher", "spelling"),
        ("Dame Meryl Streep", "Meryl Streep", "slip"),
        ("M Streep", "Meryl Streep", "slip"),
        ("merril streap", "Meryl Streep", "slip"),
        ("Samuel Jackson", "Samuel L. Jackson", "part"),
    ],
)
def test_resolve_says_whom_and_why(folder, typed, meant, reason):
    found = Database(folder).resolve(typed)
    assert (found.name, found.reason, bool(found.notice)) == (meant, reason, reason != "exact")


@pytest.mark.parametrize(
    "typed", ["Anna Jackson Jr.", "Jan Jackson", "Martina Shaw", "Tom Lee (III)", "Cher (II)"]
)
def test_someone_who_is_not_here_is_refused(folder, typed):
    assert taken(Database(folder), typed) is None


def test_an_id_is_only_ever_itself():
    ids = ["10.1.11.1", "15", "1.5", "Bo (#3)", "C++", "jsmith@example.org", "BRCA1", "user 12345"]
    network = Network.from_edges([(one, "hub") for one in ids])
    others = ["10.11.1.1", "-15", "1 5", ".15", "Bo (#9)", "C#", "asmith@example.org", "BRCB1"]
    assert [taken(network, text) for text in others] == [None] * len(others)
    assert [taken(network, text) for text in ("bo (#3)", "c++", "brca1", "usre 12345")] == [
        "Bo (#3)",
        "C++",
        "BRCA1",
        "user 12345",
    ]


@given(st.lists(st.text("0123456789.-:", min_size=1, max_size=7), min_size=2, unique=True))
def test_a_number_is_never_taken_for_another(ids):
    typed, *stored = (f"{one}1" for one in ids)
    network = Network.from_edges([(one, "hub") for one in stored])
    found = taken(network, typed)
    number = re.compile(r"^[-.]?\d+(?:[-.:]\d+)*|\d+(?:[-.:]\d+)*")
    assert found is None or number.findall(found) == number.findall(typed)


@given(
    st.sampled_from(["Rocky", "Men in Black", "Toy Story"]), st.sets(st.integers(2, 30), min_size=2)
)
def test_a_sequel_is_never_taken_for_another(tmp_path_factory, title, numbers):
    typed, *stored = (f"{title} {number}" for number in numbers)
    films = {(one, 2000): ["Al"] for one in stored}
    database = Database(write_database(tmp_path_factory.getbasetemp() / "sequels", films))
    with pytest.raises(UnknownNameError):
        front_ends.resolver(database, False, print).film(typed)


TWINS = {"Zoe Varga": "Zoë Varga", "Emile Roux": "Émile Roux", "J.T. Okafor": "J. T. Okafor"}


@pytest.mark.parametrize("others", [0, 30_000], ids=["by table", "by bisection"])
def test_an_exact_name_is_kept_and_its_better_known_spelling_is_announced(tmp_path, others):
    words = ["".join(letters) for letters in itertools.product("eimoz", repeat=7)][:others]
    films = {(f"Film {n}", 2000): [*TWINS.values()] for n in range(3)}
    cast = [*TWINS, "Al Roy (I)", *(word.title() for word in words)]
    db = Database(write_database(tmp_path, films | {("Stray", 2001): cast}))
    for stray, usual in TWINS.items():
        found = db.resolve(stray)
        assert (found.name, found.reason, found.others[0].name) == (stray, "exact", usual)
        assert db.resolve(usual).notice == ""
    assert '"Zoë Varga", with 3' in sixdeg("credits", "Zoe Varga", "--data", tmp_path).err


@pytest.mark.parametrize("form", ["text", "csv", "jsonl"])
def test_a_batch_row_says_that_a_name_was_replaced(folder, form):
    pairs = "Meryl Streep\tMike Myers\nmeril streep\tMike Myers\nmeril streep\tCher\n"
    done = sixdeg("batch", "-", "--data", folder, "--format", form, stdin=pairs, status=1)
    assert ["meril streep" in row for row in done.out.splitlines()[-3:]] == [False, True, True]


FILMS = [
    ("Glacier", 1953),
    ("Glacier", 1997),
    ("R.U. the Friendly Robot", 1982),
    ("Salt & Pepper", 2009),
    ("Night Runner 2049", 2017),
    ("Harbour Lights: The Long Way Home", 2015),
    ("Ocean's Nineteen", 2007),
    ("Drifter", 1996),
]


@pytest.fixture(scope="module")
def films(tmp_path_factory):
    return write_database(
        tmp_path_factory.mktemp("films"), {film: ["Al Roy Jr.", "Bo"] for film in FILMS}
    )


@pytest.mark.parametrize(
    ("typed", "place"),
    [
        ("Glacier 1997", 1),
        ("glacer (1953)", 0),
        ("R.U.", 2),
        ("Salt and Pepper", 3),
        ("Night Runner 2049", 4),
        ("harbour lights", 5),
        ("long way home", 5),
        ("oceans 19", 6),
        ("Drifter", 7),
    ],
)
def test_a_film_is_found_as_people_type_it_and_is_named(films, typed, place):
    film = Film(*FILMS[place])
    assert Database(films).find_films(typed)[0] == film
    assert f"as {film}." in sixdeg("cast", typed, "--data", films).err


def test_films_are_searched_for_and_doubtful_ones_are_refused(films):
    assert sixdeg("find", "Drifter", "--data", films).out.startswith("Drifter (1996)")
    assert sixdeg_json("find", "salt", "--data", films)["films"][0]["year"] == 2009
    for typed in (["Drifters"], ["Drifter 2"], ["Glacier 2001"], ["Glacier"], ["Night Runner"]):
        assert " (" in sixdeg("cast", *typed, "--data", films, status=2).err
    for typed in (["Night", "Runner"], ["Salt", "and", "Pepper"]):
        assert "Put quotes round" in sixdeg("cast", *typed, "--data", films, status=2).err


def test_a_sentence_that_ends_in_jr_has_one_full_stop_except_in_the_course_programs(films):
    for form in ("text", "prose"):
        assert ".." not in sixdeg("path", "Bo", "al roy jr", "--data", films, "--format", form).out
    assert "with Al Roy Jr..\n" in run("six-degrees", films, stdin="Bo\nAl Roy Jr.\n\n").out


def test_a_store_forgives_questions_and_not_writes(tmp_path):
    commands = 'Insert "Marguerite Okafor" 30 Vet\nInsert Bo 4 x\nAddFriend Bo "Margerite Okafor"\n'
    assert "Did you mean" in sixdeg("social", tmp_path, stdin=commands, status=2).err
    question = "ListFriendsInfo Margerite Okafor\n"
    assert "as Marguerite Okafor." in sixdeg("social", tmp_path, stdin=question).err
    sixdeg("social", tmp_path, "--exact", stdin=question, status=2)


def test_real_stars_are_found_by_nickname_by_initial_and_by_ear(shared):
    db = Database(shared / "databases/wikipedia")
    for typed, meant in [
        ("Sam Jackson", "Samuel L. Jackson"),
        ("Michael Myers", "Mike Myers"),
        ("M. Streep", "Meryl Streep"),
        ("shar leez theron", "Charlize Theron"),
        ("travolta", "John Travolta"),
        ("Tom Banks", None),
    ]:
        assert taken(db, typed) == meant
    assert db.find("florence pew")[0].name == "Florence Pugh"


def test_few_real_strangers_are_taken_and_most_typos_are_mended(shared):
    db, chance = Database(shared / "databases/wikipedia"), random.Random(4)
    here = set(map(gist, db))
    actors = chance.sample(list(Database(shared / "databases/princeton")), 1200)
    strangers = [as_spoken(name) for name in actors if gist(name) not in here]
    assert sum(bool(taken(db, name)) for name in strangers) < 0.015 * len(strangers)
    stars = [name for name in db if len(db.credits(name)) >= 40]
    mended = [
        gist(taken(db, misspelt(as_spoken(name), chance)) or "") == gist(name) for name in stars
    ]
    assert sum(mended) >= 0.97 * len(stars)


def test_a_hero_is_found_with_two_words_run_together(shared):
    heroes = Network(*(shared / f"data/marvel/Marvel-{part}.txt" for part in ("graph", "names")))
    assert heroes.find("spiderman")[0].name == "SPIDER-MAN/PETER PAR"
    assert heroes.find("ironman")[0].name == "IRON MAN/TONY STARK"
