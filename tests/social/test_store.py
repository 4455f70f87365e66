import os
import shutil
import subprocess
import tempfile

import pexpect
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from fixtures import BIN, GOLDEN, sixdeg, sixdeg_json
from sixdeg import ArgumentError, DataError, Network, UnknownNameError, grading
from sixdeg.social import Store

NAMES = st.text("abé", min_size=1, max_size=3)


def everything(store):
    return {p.name: (*p[1:], [friend.name for friend in store.friends(p.name)]) for p in store}


class AgainstADictionary(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder, self.model = tempfile.mkdtemp(), {}
        self.store = Store(f"{self.folder}/store")

    def teardown(self):
        self.store.close()
        shutil.rmtree(self.folder)

    def befriend(self, one, other):
        if other not in self.model[one][2]:
            self.model[one][2].append(other)

    @rule(name=NAMES, age=st.integers(0, 999), job=st.text('x,"', max_size=30))
    def insert(self, name, age, job):
        if name in self.model:
            with pytest.raises(ArgumentError, match="already"):
                self.store.insert(name, age, job)
        else:
            self.store.insert(name, age, job)
            self.model[name] = (age, job, [])

    @rule(places=st.tuples(st.integers(0, 99), st.integers(0, 99)))
    def add_friend(self, places):
        one, other = (list(self.model)[n % len(self.model)] if self.model else "" for n in places)
        if one != other:
            assert self.store.add_friend(one, other) == (other not in self.model[one][2])
            self.befriend(one, other)
            self.befriend(other, one)

    @rule(rows=st.dictionaries(NAMES, st.lists(NAMES, max_size=2), min_size=1, max_size=4))
    def load(self, rows):
        known = {*rows, *self.model}
        rows = {
            name: [f for f in friends if f in known or len(f) == 1]
            for name, friends in rows.items()
        }
        with open(f"{self.folder}/rows", "w", encoding="utf-8") as file:
            file.writelines(f"{name},1,y,{','.join(friends)}\n" for name, friends in rows.items())
        pairs = [(name, friend) for name in rows for friend in rows[name]]
        if rows.keys() & self.model.keys() or any(a == b or b not in known for a, b in pairs):
            with pytest.raises(DataError, match="line"):
                self.store.load(file.name)
            return
        self.store.load(file.name)
        self.model |= {name: (1, "y", []) for name in rows}
        for one, other in pairs + [pair[::-1] for pair in pairs]:
            self.befriend(one, other)

    @rule()
    def reopen(self):
        tree = self.store.tree()
        self.store.close()
        self.store = Store(f"{self.folder}/store")
        assert self.store.tree() == tree

    @rule(low=NAMES, high=NAMES)
    def ranges(self, low, high):
        found = [profile.name for profile in self.store.between(low, high)]
        assert found == sorted(name for name in self.model if low <= name <= high)

    @invariant()
    def holds_the_same(self):
        assert list(everything(self.store).items()) == sorted(self.model.items())


TestAgainstADictionary = AgainstADictionary.TestCase
TestAgainstADictionary.settings = settings(max_examples=40)


def test_a_record_is_53_bytes_and_a_field_of_its_full_width_fits(tmp_path):
    profile = ("é" * 10, 100, "x" * 30)
    with Store(tmp_path) as store:
        store.insert(*profile)
        store.insert("Al", 7, "Vet")
        for bad, message in [
            (("é" * 10 + "a", 1, ""), "21 bytes"),
            (("a", 1, "x" * 31), "31 bytes"),
            (("a", 1000, ""), "0 to 999"),
            (("a", -1, ""), "0 or more"),
            (("a,b", 1, ""), "comma"),
            ((" ", 1, ""), "empty"),
            (("a\0", 1, ""), "control"),
            (("\udc80", 1, ""), "not valid text"),
        ]:
            with pytest.raises(ArgumentError, match=message):
                store.insert(*bad)
        with pytest.raises(ArgumentError, match="own friend"):
            store.add_friend("Al", "Al")
        with pytest.raises(UnknownNameError, match='Did you mean "Al"'):
            store.friends("al")
    second = b"Al".ljust(20, b"\0") + b"7\0\0" + b"Vet".ljust(30, b"\0")
    assert (tmp_path / "profiles").read_bytes() == "é".encode() * 10 + b"100" + b"x" * 30 + second
    assert Store(tmp_path).profile("e\u0301" * 10) == profile


@pytest.mark.parametrize(
    "content",
    [
        "Zoë,30,Vet,Al\r\n\r\nAl,4,,\r\n".encode("utf-16"),
        "Zoë ; 30.0 ; Vet ; Al;;\n;;;\nAl;4;;;".encode("cp1252"),
        'Members\n\nAGE,Friends,Notes,Job,Name\n30,"Al,",x,Vet,Zoë\n4,,y,,Al'.encode("utf-8-sig"),
        "name\tage\toccupation\tfriend 1\nZoe\u0308\t30\tVet\tAl\tAl\nAl\t4\t".encode(),
    ],
)
def test_a_file_of_people_is_read_however_it_was_saved(tmp_path, content):
    (tmp_path / "people").write_bytes(content)
    store = Store(tmp_path / "store")
    assert store.load(tmp_path / "people")[:2] == (2, 1)
    assert everything(store) == {"Al": (4, "", ["Zoë"]), "Zoë": (30, "Vet", ["Al"])}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Bo,1,x,Cy", 'friend "Cy" has no row'),
        ("Al,2,x", "on line 1 too"),
        ("Bo,old,x", "age"),
        ("Bo,1,x,Bo", "own friend"),
        ("Bo,1", "needs a name"),
    ],
)
def test_a_bad_row_is_reported_with_its_line_and_nothing_is_loaded(tmp_path, row, message):
    (tmp_path / "people").write_text(f"Al,1,x\n\n{row}\n")
    with pytest.raises(DataError, match=f"people, line 3: .*{message}"):
        Store(tmp_path / "store").load(tmp_path / "people")
    assert len(Store(tmp_path / "store")) == 0


@pytest.mark.parametrize(
    ("name", "people"), [("Generated1.txt", 75), ("Generated2.txt", 75), ("users_1000.csv", 1000)]
)
def test_real_files_load_and_print_all_loads_back(shared, tmp_path, name, people):
    odd = "Insert '=O\"x' 1 '+a, b'\nInsert \"'Al'\" 2 ''\nAddFriend '=O\"x' \"'Al'\"\n"
    first = sixdeg(
        "social", tmp_path / "a", stdin=f"Load {shared}/data/social/{name}\n{odd}PrintAll"
    ).out
    (tmp_path / "all").write_text(first)
    assert sixdeg("social", tmp_path / "b", stdin=f"Load {tmp_path}/all\nPrintAll").out == first
    assert everything(Store(tmp_path / "a")) == everything(Store(tmp_path / "b"))
    assert (first.count("\n"), "\n=" in first) == (people + 2, False)


def test_a_large_load_is_packed_and_answers_the_other_queries(tmp_path):
    (tmp_path / "people").write_text(
        "".join(f"P{n},1,x,P{(n + 1) % 70_000}\n" for n in range(70_000))
    )
    with Store(tmp_path / "store") as store:
        store.load(tmp_path / "people")
        store.insert("Al", 1, "x")
        store.add_friend("Al", "P5")
        assert (store.chain("Al", "P69999").degrees, len(list(store))) == (7, 70_001)
    assert Network(tmp_path / "store").distances("Al").counts[:3] == [1, 1, 2]
    assert sixdeg_json("path", "al", "P7", "--data", tmp_path / "store")["degrees"] == 3


@pytest.mark.parametrize("acknowledged", [1, 40, 151])
def test_every_acknowledged_write_survives_a_kill(tmp_path, acknowledged):
    script = "".join(f"Insert P{n} 1 x\n" + f"AddFriend P{n} P0\n" * bool(n) for n in range(1500))
    (tmp_path / "script").write_text(script)
    command = [BIN / "sixdeg", "social", tmp_path / "store"]
    with (
        (tmp_path / "script").open() as stdin,
        subprocess.Popen(command, stdin=stdin, stderr=subprocess.PIPE, text=True) as writer,
    ):
        assert "new store" in writer.stderr.readline()
        said = [writer.stderr.readline() for _ in range(acknowledged)]
        writer.kill()
        said += writer.stderr.readlines()
    with Store(tmp_path / "store") as store:
        assert len(store) + len(store.friends("P0")) - len(said) in (0, 1)
        store.insert("After", 1, "x")


@pytest.fixture
def two_people(tmp_path):
    with Store(tmp_path) as store:
        store.insert("Al", 1, "x")
        store.insert("Bo", 2, "x")
    return tmp_path


def edit(path, change):
    path.write_bytes(change(path.read_bytes()))


@pytest.mark.parametrize(
    ("file", "tear", "left"),
    [
        ("profiles", lambda data: data + b"half a rec", ["Al", "Bo"]),
        ("friendships", lambda data: b"\1\2\3", ["Al", "Bo"]),
        ("head", lambda data: data[:-30] + bytes(30), ["Al", "Bo"]),
    ],
)
def test_a_torn_last_write_is_recovered(two_people, file, tear, left):
    edit(two_people / file, tear)
    with Store(two_people) as store:
        store.insert("Cy", 3, "x")
    assert [profile.name for profile in Store(two_people)] == [*left, "Cy"]
    assert (two_people / "profiles").stat().st_size == 53 * (len(left) + 1)


@pytest.mark.parametrize(
    ("file", "harm", "message"),
    [
        ("profiles", lambda data: data[:-9], "cut short"),
        ("profiles", lambda data: data.replace(b"Al", b"Am"), "changed or damaged"),
        ("head", lambda data: data.replace(b"social\1", b"social\2"), "later sixdeg"),
        ("head", lambda data: b"", "not the head"),
    ],
)
def test_other_damage_is_refused_and_left_as_it_is(two_people, file, harm, message):
    edit(two_people / file, harm)
    before = (two_people / "profiles").read_bytes()
    with pytest.raises(DataError, match=message):
        Store(two_people)
    assert (two_people / "profiles").read_bytes() == before


def test_a_column_that_may_hold_the_friends_is_not_passed_over(tmp_path):
    (tmp_path / "people").write_text("name,age,occupation,mates\nAl,1,x,Bo\nBo,2,y,Al")
    with pytest.raises(DataError, match='Rename "mates"'):
        Store(tmp_path / "store").load(tmp_path / "people")


def test_a_second_writer_is_refused_until_the_first_closes_and_then_catches_up(two_people):
    first, second = Store(two_people), Store(two_people)
    with pytest.raises(UnknownNameError):
        second.add_friend("Al", "Nobody")
    first.insert("Cy", 3, "x")
    with pytest.raises(DataError, match="another program is writing"):
        second.insert("Di", 4, "x")
    assert "another program" in sixdeg("social", two_people, stdin="AddFriend Al Bo", status=2).err
    first.close()
    assert second.add_friend("Al", "Cy")


def test_a_folder_of_other_files_is_not_made_a_store(tmp_path):
    (tmp_path / "essay.txt").write_text("mine")
    for place in (tmp_path, tmp_path / "essay.txt"):
        assert "Name a new folder" in sixdeg("social", place, status=2).err
    assert os.listdir(tmp_path) == ["essay.txt"]


def test_the_golden_suite_passes():
    script = f"cp {{data}}/* . && {BIN / 'sixdeg'} social store"
    assert grading.run(GOLDEN / "social", ["sh", "-c", script]).passed


def test_the_prompt_completes_and_recalls(two_people, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    with pexpect.spawn(str(BIN / "sixdeg"), ["social", str(two_people)], encoding="utf-8") as shell:
        for wait_for, keys in [
            ("social>", "addf\t"),
            ("Friend", "A\t"),
            ("l", "Bo\r"),
            ("Al and Bo are now friends.", ""),
            ("social>", "\x1b[A"),
            ("Al Bo", "\r"),
            ("already friends", ""),
            ("social>", "quit\r"),
        ]:
            shell.expect_exact(wait_for)
            shell.send(keys)
        shell.expect(pexpect.EOF)
