"""The marker against a real C++ solution, right and wrong."""

import shutil
import subprocess
from pathlib import Path

import pytest

from fixtures import BIN, GOLDEN, write_suite
from sixdeg import grading


@pytest.fixture(scope="module")
def solution(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solution")
    source = Path(__file__).with_name("solution.cpp")
    flags = ["-std=c++17", "-O1", "-Wall", "-Werror"]
    subprocess.run(["g++", *flags, source, "-o", folder / "six-degrees"], check=True)
    shutil.copy(folder / "six-degrees", folder / "imdb-test")
    return [folder / "{program}", "{data}"]


@pytest.fixture(scope="module")
def suites(tmp_path_factory):
    folders = [tmp_path_factory.mktemp("suites") for _ in range(20)]
    for seed, folder in enumerate(folders):
        grading.generate(folder, seed=seed)
    return folders


def files(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def test_a_right_solution_scores_in_full_on_twenty_seeds_with_every_probe(solution, suites):
    for folder in suites:
        report = grading.run(folder, solution)
        assert (report.score, report.max_score) == (58, 58), f"{folder}\n{report}"


def test_a_right_stanford_solution_scores_in_full(solution, tmp_path):
    grading.generate(tmp_path, seed=3, dialect="stanford")
    assert (tmp_path / "six-degrees/data/actordata").exists()
    assert grading.run(tmp_path, solution, env={"DIALECT": "stanford"}).passed


@pytest.mark.parametrize("suite", ["six-degrees", "six-degrees-stanford", "imdb-test"])
@pytest.mark.parametrize("data", ["demo", "three-films"])
def test_the_committed_goldens_are_what_an_independent_solution_prints(solution, data, suite):
    env = {"DIALECT": suite.rpartition("-")[2]}
    assert grading.run(GOLDEN / data / suite, solution, env=env).passed


def test_a_suite_can_be_drawn_from_real_data(solution, shared, tmp_path):
    game, _ = grading.generate(tmp_path, data=shared / "databases/wikipedia")
    report = grading.run(tmp_path, solution, cases=["*/*padding*", "*/*tie*", "*/*-actor"])
    assert report.passed
    assert len(list(game.glob("*.in"))) > 28


def test_a_seed_gives_the_same_files_and_another_seed_others(suites):
    assert files(suites[1]) == files(GOLDEN / "generated")
    assert len({(folder / "six-degrees/islands.in").read_bytes() for folder in suites}) == 20


@pytest.mark.parametrize(
    ("fault", "case", "verdict", "words"),
    [
        ("last-record-missed", "six-degrees/last-actor", "name-missed", "last record"),
        ("first-record-missed", "imdb-test/first-actor", "name-missed", "first record"),
        ("signed-compare", "six-degrees/last-actor", "name-missed", "unsigned bytes"),
        ("prefix-match", "six-degrees/unknown-names", "name-invented", "whole names"),
        ("year-off-by-one", "imdb-test/latest-year", "wrong-year", "plus 1900"),
        ("seen-by-title", "six-degrees/two-films-of-one-title", "chain-missed", "compare years"),
        ("one-byte-count", "imdb-test/over-255-credits", "wrong-count", "two bytes"),
        ("one-byte-count", "six-degrees/over-255-cast", "chain-missed", "1 film"),
        ("depth-five", "six-degrees/chain-of-six-films", "chain-missed", "up to 6 films"),
        ("depth-seven", "six-degrees/chain-of-seven-films", "past-limit", "past 6"),
        ("depth-first", "six-degrees/shortest-is-listed-last", "too-long", "breadth-first"),
        ("sorted-credits", "six-degrees/unsorted-credits-tie", "other-tie", "stored order"),
        ("sorted-credits", "imdb-test/unsorted-credits-tie", "wrong-list", "stored order"),
        ("sorted-casts", "six-degrees/unsorted-cast-tie", "other-tie", "stored order"),
        ("printed-backwards", "six-degrees/chain-of-five-films", "broken-chain", "backwards"),
        ("spaces-for-tab", "six-degrees/first-film", "whitespace", "a tab"),
        ("no-last-newline", "six-degrees/islands", "whitespace", "last newline"),
        ("other-farewell", "six-degrees/islands", "wording", "answers are right"),
        ("ignores-end-of-input", "six-degrees/end-of-input", "prompt-loop", "input ended"),
        ("exit-one", "six-degrees/islands", "wrong-status", "1, not 0"),
    ],
)
def test_one_fault_fails_the_case_meant_for_it(solution, suites, fault, case, verdict, words):
    for folder in suites[:5]:
        [result] = grading.run(folder, solution, cases=[case], env={"FAULT": fault}, jobs=1).results
        assert (result.verdict, words in result.explanation) == (verdict, True), (
            f"{folder} {result}"
        )


def test_a_search_that_ignores_the_year_is_told_about_years(solution, suites):
    options = {"cases": ["six-degrees/one-title-in-two-years"], "env": {"FAULT": "year-ignored"}}
    for folder in suites[:5]:
        [result] = grading.run(folder, solution, **options).results
        assert result.verdict in ("wrong-year", "chain-missed", "too-long", "false-link")
        assert "year" in result.explanation, f"{folder} {result}"


@pytest.mark.parametrize("fault", ["padding-off-by-one", "no-second-padding"])
def test_wrong_padding_fails_a_padding_case_as_a_crash_that_mentions_padding(
    solution, suites, fault
):
    report = grading.run(suites[0], solution, cases=["*/name-padding*"], env={"FAULT": fault})
    assert any(r.verdict == "crash" and "padding" in r.explanation for r in report.results)


def test_any_shortest_passes_other_ties_and_nothing_else(solution, suites):
    def passes(fault):
        game = suites[0] / "six-degrees"
        return grading.run(game, solution, accept="any-shortest", env={"FAULT": fault}).passed

    assert all(map(passes, ["sorted-casts", "sorted-credits"]))
    assert not any(map(passes, ["depth-first", "spaces-for-tab", "year-off-by-one", "exit-one"]))


def test_the_game_is_recognised_without_settings(solution, tiny, tmp_path):
    cases = GOLDEN / "three-films/six-degrees"
    write_suite(
        tmp_path, {"a": [(cases / f"every-pair.{end}").read_bytes() for end in ("in", "out")]}
    )
    [result] = grading.run(tmp_path, solution, data=tiny, env={"FAULT": "year-off-by-one"}).results
    assert result.verdict == "wrong-year"


def test_running_the_other_program_is_named_as_the_cause():
    [result, *_] = grading.run(GOLDEN / "demo/imdb-test", [BIN / "six-degrees", "{data}"]).results
    assert result.explanation == (
        "This is six-degrees in the unsw dialect, but the case is for imdb-test."
    )
