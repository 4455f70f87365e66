"""What users stored with a release opens in every later one. Never remake these samples."""

import shutil

from fixtures import BIN, GOLDEN, contents, sixdeg_json
from sixdeg import grading
from sixdeg.social import Store

STORED = GOLDEN / "stored"


def test_a_database_opens():
    assert contents(STORED / "home-1/wikipedia") == {
        ("Amélie", 2001): ["Mathieu Kassovitz", "Audrey Tautou"],
        ("Undated", None): ["Audrey Tautou"],
    }


def test_a_data_folder_of_version_1_gives_its_default(monkeypatch):
    monkeypatch.setenv("SIXDEG_HOME", str(STORED / "home-1"))
    assert sixdeg_json("distances", "Audrey Tautou")["counts"] == [1, 1]


def test_a_social_store_of_version_1_opens_and_takes_writes(tmp_path):
    with Store(shutil.copytree(STORED / "store-1", tmp_path / "store")) as store:
        assert list(store) == [("Al", 7, ""), ("Bo", 100, "Cook, pastry"), ("Zoë", 30, "Vet")]
        assert [friend.name for friend in store.friends("Zoë")] == ["Bo", "Al"]
        assert store.add_friend("Al", "Bo")


def test_a_suite_of_version_1_keeps_every_setting():
    report = grading.run(
        STORED / "suite-1", [BIN / "{program}", "{data}", "--dialect", "{dialect}"]
    )
    assert [(one.name, one.score, one.hidden) for one in report.results] == [
        ("open", 2, False),
        ("secret", 0.5, True),
    ]
