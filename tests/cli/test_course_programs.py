import json
import os
import shutil
import signal
import subprocess
import sys

import pexpect
import pytest
import tomli

from fixtures import BIN, GOLDEN, run, write_database

PROMPT = "Actor or actress [or <enter> to quit]: "
CASES = sorted([*GOLDEN.glob("*/six-degrees*/*.in"), *GOLDEN.glob("*/imdb-test/*.in")])


@pytest.mark.parametrize("case", CASES, ids=lambda case: str(case.relative_to(GOLDEN)))
def test_golden_transcript(case, file_regression):
    suite = tomli.loads((case.parent / "suite.toml").read_text())
    flags = ["--dialect", suite.get("dialect", "unsw")] if suite["program"] == "six-degrees" else []
    done = run(suite["program"], case.parent / suite["database"], *flags, stdin=case.read_bytes())
    assert (done.returncode, done.stderr) == (0, b"")
    file_regression.check(
        done.stdout, binary=True, extension=".out", fullpath=case.with_suffix(".out")
    )


@pytest.mark.parametrize("data", ["wikipedia", "princeton"])
@pytest.mark.parametrize(
    ("program", "flags", "expected"),
    [
        ("six-degrees", [], "six-degrees.unsw.out"),
        ("six-degrees", ["--dialect=stanford"], "six-degrees.stanford.out"),
        ("imdb-test", [], "imdb-test.out"),
    ],
)
def test_the_sample_solutions_transcripts_match(shared, data, program, flags, expected):
    folder = shared / "transcripts" / data
    stdin = (folder / f"{program}.in").read_bytes()
    done = run(program, shared / "databases" / data, *flags, stdin=stdin)
    assert done.stdout == (folder / expected).read_bytes()


def test_the_cs110_sample_programs_calls_match(shared):
    calls = (shared / "transcripts/wikipedia/cs110.jsonl").read_text().splitlines()
    assert len(calls) > 50
    for call in map(json.loads, calls):
        program = {"search": "six-degrees", "imdbtest": "imdb-test"}[call["program"]]
        done = run(program, shared / "databases/wikipedia", *call["arguments"], "--dialect=cs110")
        assert (done.out, done.returncode) == (call["stdout"], call["status"])


def test_cs110_has_its_own_refusals(tiny, tmp_path):
    def call(*arguments):
        done = run(*arguments, "--dialect", "cs110")
        return done.returncode, done.out.split("\n")[0], done.err.split("\n")[0]

    usage = "Usage: six-degrees <source-actor> <target-actor>"
    assert call("six-degrees", tiny, "Cher") == (1, usage, "")
    assert call("imdb-test", tiny) == (1, "", "Usage: imdb-test <actor>")
    failed = "Failed to properly initialize the imdb database."
    assert call("six-degrees", tmp_path, "A", "B")[:2] == (2, failed)
    assert call("imdb-test", tmp_path, "A") == (2, "", "Data directory not found!  Aborting...")


def test_a_name_in_the_arguments_may_be_any_bytes(tiny):
    done = run("imdb-test", tiny, "--dialect", "cs110", "--", b"--\xff")
    assert done.stdout.startswith(b"We're sorry, but --\xff doesn't")


def test_the_demo_gives_the_handouts_chains():
    stdin = "Jack Nicholson\nMeryl Streep\nMary Tyler Moore\nRed Buttons\n"
    out = run("six-degrees", "--demo", stdin=stdin).out
    assert [line for line in out.splitlines() if line.startswith("\t")] == [
        '\tJack Nicholson was in "Heartburn" (1986) with Meryl Streep.',
        '\tMary Tyler Moore was in "Change of Habit" (1969) with Regis Toomey.',
        '\tRegis Toomey was in "C.H.O.M.P.S." (1979) with Red Buttons.',
    ]


@pytest.mark.parametrize("program", ["six-degrees", "imdb-test"])
@pytest.mark.parametrize(
    "arguments", [[], ["a", "b"], ["a", "--dialect"], ["a", "--dialect", "mit"], ["--what"]]
)
def test_wrong_arguments_give_the_usage_line_alone(program, arguments):
    done = run(program, *arguments)
    assert (done.returncode, done.out, done.err) == (1, "", f"Usage: {program} <data-files-path>\n")


def test_data_that_does_not_open_gives_the_courses_words_and_the_cause(tiny, tmp_path):
    shutil.copytree(tiny, tmp_path, dirs_exist_ok=True)
    (tmp_path / "movies.data").write_bytes(b"")
    game, test = run("six-degrees", tmp_path), run("imdb-test", tmp_path)
    assert (game.returncode, test.returncode, test.out) == (1, 1, "")
    assert game.out == (
        "Failed to properly initialize the imdb database.\n"
        "Please check to make sure the source files exist and that you have permission to "
        "read them.\n"
    )
    assert "movies.data: the file is empty" in game.err
    assert test.err.startswith("Data directory not found! Aborting...\n")


def test_a_bom_and_crlf_read_like_clean_input(tiny):
    clean = run("six-degrees", tiny, stdin="Cher\nMadonna\n\n").stdout
    assert run("six-degrees", tiny, stdin="\ufeffCher\r\nMadonna\r\n\r\n").stdout == clean
    assert "UTF-16" in run("six-degrees", tiny, stdin="Cher\n".encode("utf-16")).err


def test_an_unknown_name_is_echoed_byte_for_byte(tiny):
    assert b'find "\xff{0}\x1b\0" in' in run("six-degrees", tiny, stdin=b"\xff{0}\x1b\0\n").stdout


def test_an_endless_line_is_refused(tiny):
    done = run("six-degrees", tiny, stdin=b"x" * 2_000_000)
    assert (done.returncode, "over 1 MiB" in done.err) == (1, True)


def test_a_program_can_drive_the_game_through_pipes_and_interrupt_it(tiny):
    command = [BIN / "six-degrees", tiny]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, bufsize=0, **pipes) as game:
        assert os.read(game.stdout.fileno(), 999) == PROMPT.encode()
        game.stdin.write(b"Cher\n")
        assert os.read(game.stdout.fileno(), 999).startswith(b"Another actor")
        game.send_signal(signal.SIGINT)
        assert (game.wait(), game.stderr.read()) == (130, b"")


def test_a_closed_pipe_ends_quietly(tiny):
    done = subprocess.run(
        f"yes Cher | {BIN}/six-degrees {tiny} | head -1",
        shell=True,
        capture_output=True,
        timeout=60,
    )
    assert (done.stdout.count(b"\n"), done.stderr) == (1, b"")


def test_the_game_imports_nothing_heavy(tiny):
    script = (
        "import sys; before = set(sys.modules)\n"
        "from sixdeg.cli._six_degrees import main; main()\n"
        "added = set(sys.modules) - before\n"
        "print(*(m for m in added if m.split('.')[0] != 'sixdeg'), file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, tiny], input=b"Cher\nMadonna\n", capture_output=True
    )
    assert b"Moonstruck" in done.stdout
    assert done.stderr.split() == []


def test_a_terminal_gets_a_hint_after_the_usage_line():
    assert b"--demo" in pexpect.run(str(BIN / "six-degrees"))


def test_a_title_cannot_control_the_terminal(tmp_path):
    write_database(tmp_path, {("Evil\x1b]0;x\x07", 2000): ["Al", "Bo"]})
    with pexpect.spawn(str(BIN / "six-degrees"), [str(tmp_path)], timeout=30) as game:
        for prompt, name in (("Actor or", "Al"), ("Another actor", "Bo")):
            game.expect_exact(prompt)
            game.sendline(name)
        assert game.expect_exact([rb'"Evil\x1b]0;x\x07" (2000)', b"Evil\x1b"]) == 0


@pytest.mark.parametrize(
    "command",
    [
        "printf 'Al\\nBo\\n' | six-degrees .",
        "echo Al | imdb-test .",
        "six-degrees . Al Bo --dialect cs110",
    ],
)
def test_nor_can_it_when_only_the_output_is_a_terminal(tmp_path, command):
    write_database(tmp_path, {("Évil\x1b]0;x\x07\x9b", 2000): ["Al", "Bo"]})
    env = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"}
    screen = pexpect.run(f'sh -c "{command}"', cwd=tmp_path, env=env).decode()
    assert r"Évil\x1b]0;x\x07\x9b" in screen
