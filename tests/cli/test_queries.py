import os
import subprocess
import sys

import pytest

from fixtures import line_of_films, sixdeg, sixdeg_json, write_database
from sixdeg import __main__


def test_path_needs_no_data_and_says_that_it_uses_the_demo():
    done = sixdeg("path", "Jack Nicholson", "Meryl Streep")
    assert done.out == (
        'Jack Nicholson was in "Heartburn" (1986) with Meryl Streep.\n1 degree of separation.\n'
    )
    assert "demo" in done.err


@pytest.mark.parametrize("start", [["-m", "sixdeg"], [__main__.__file__]], ids=["module", "file"])
def test_the_package_runs_as_a_module_and_as_the_file_that_spark_submit_takes(start):
    query = ["cast", "Heartburn", "--format", "json"]
    done = subprocess.run([sys.executable, *start, *query], capture_output=True, text=True)
    assert done.stdout == sixdeg(*query).out, done.stderr


def test_path_as_json_and_as_prose(tiny):
    assert sixdeg("path", "Cher", "Madonna", "--data", tiny, "--format", "json").out == (
        '{"source": "Cher", "target": "Madonna", "degrees": 1, "links": '
        '[{"from": "Cher", "film": "Moonstruck", "year": 1988, "to": "Madonna"}]}\n'
    )
    assert sixdeg("path", "Cher", "Madonna", "--data", tiny, "--format", "prose").out == (
        'Cher and Madonna are separated by 1 degree. Cher was in "Moonstruck" with Madonna.\n'
    )


def test_no_chain_is_a_plain_no(tmp_path):
    query = ["path", "P0", "P3", "--data", write_database(tmp_path, line_of_films(3))]
    assert sixdeg_json(*query, "--max-degrees", 2, status=1) == {
        "source": "P0",
        "target": "P3",
        "degrees": None,
        "links": [],
    }
    assert "within 2 degrees" in sixdeg(*query, "--max-degrees", 2, status=1).out


def test_the_environment_names_the_data_unless_the_flag_does(tiny, tmp_path):
    env = os.environ | {"SIXDEG_DATA": str(tiny)}
    done = sixdeg("credits", "Cher", env=env)
    assert (done.out, done.err) == ("Clerks (1993)\nMoonstruck (1988)\n", "")
    assert (
        "no database here" in sixdeg("credits", "Cher", "--data", tmp_path, env=env, status=2).err
    )


def test_cast_needs_a_year_only_when_the_title_is_shared(tiny):
    assert sixdeg_json("cast", "Clerks", "--data", tiny) == {
        "film": "Clerks",
        "year": 1993,
        "cast": ["Cher", "Liberace"],
    }
    refusal = sixdeg("cast", "True Grit", status=2).err
    assert "1969" in refusal
    assert "2010" in refusal
    assert "Jeff Bridges\n" in sixdeg("cast", "True Grit", 2010).out


def test_an_unknown_name_is_bad_input(tiny):
    done = sixdeg("path", "Cher", "Xqzzyv", "--data", tiny, status=2)
    assert (done.out, done.err) == ("", 'sixdeg: No one is named "Xqzzyv".\n')


def test_stored_text_stays_on_its_line_and_inert(tmp_path):
    title = "A\x1b[2J\nB\x9b\u202e"
    query = ["credits", "Al", "--data", write_database(tmp_path, {(title, None): ["Al"]})]
    assert sixdeg(*query).out == "A\\x1b[2J\\nB\\x9b\\u202e (????)\n"
    assert sixdeg_json(*query)["credits"] == [{"film": title, "year": None}]
    assert sixdeg(*query, "--format", "json").out.rstrip().isprintable()


def test_names_work_in_any_locale_and_as_latin1_arguments():
    env = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert "Penélope Cruz" in sixdeg("path", b"Pen\xe9lope Cruz", "Cher", env=env).out


@pytest.mark.parametrize("error", ["KeyError", "EOFError", "BaseException"])
def test_a_bug_does_not_exit_with_the_status_that_means_no_chain(error):
    script = f"""
from sixdeg import Database
from sixdeg.cli._start import main
def fail(*arguments, **options):
    raise {error}
Database.chain = fail
main()"""
    done = subprocess.run(
        [sys.executable, "-c", script, "path", "Cher", "Cher"], capture_output=True
    )
    assert (done.returncode, b"this is a bug" in done.stderr) == (2, True)
