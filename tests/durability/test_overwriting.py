"""No command removes or overwrites what it did not make."""

import shutil
import subprocess

import pytest

from fixtures import BIN, GOLDEN, contents, sixdeg, write_suite
from sixdeg import DataError, sources


def test_a_second_build_into_the_sources_folder_reads_the_sources_again(tmp_path):
    for name in ("Al", "Bo"):
        (tmp_path / "credits.csv").write_text(f"actor,title,year\n{name},Film,2000\n")
        sources.build(tmp_path, tmp_path)
        assert contents(tmp_path) == {("Film", 2000): [name]}
    assert (
        "credits.csv: the database beside it" in sixdeg("build", tmp_path, "-o", tmp_path / "o").out
    )
    (tmp_path / "credits.csv").unlink()
    sources.build(tmp_path, tmp_path, big_endian=True)
    assert contents(tmp_path) == {("Film", 2000): ["Bo"]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_build_leaves_a_text_file_that_has_a_databases_name(tmp_path, encoding):
    (tmp_path / "movies.data").write_text("my notes", encoding)
    with pytest.raises(DataError, match=r"movies\.data: this is a text file"):
        sources.build([("Al", "Film")], tmp_path)
    assert [path.read_text(encoding) for path in tmp_path.iterdir()] == ["my notes"]


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
def test_output_to_a_stream_is_added_to_it(tiny, tmp_path, name):
    (tmp_path / "link").symlink_to("/dev/stdout")
    script = f"echo a > log; {{ {BIN}/sixdeg export --data {tiny} -o {name}; echo z; }} >> log"
    subprocess.run(script, shell=True, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == f"a\n{sixdeg('export', '--data', tiny).out}z\n"


def test_no_output_goes_over_data_or_over_the_commands_own_input(tiny, tmp_path):
    shutil.copytree(tiny, tmp_path / "films")
    shutil.copytree(GOLDEN / "stored/store-1", tmp_path / "store")
    write_suite(tmp_path / "suite", {"a": ("", "")})
    (tmp_path / "class/al").mkdir(parents=True)
    (tmp_path / "link.csv").symlink_to("films/actors.data")
    (tmp_path / "edges").write_text("1 2\n")
    (tmp_path / "gradebook.csv").write_text("student,style\nal,20\n")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    for command in [
        "export --data films -o link.csv",
        "export --data films -o store/profiles",
        "lambda --data edges -o edges",
        "grade run suite --json suite/a.out -- true",
        "grade run suite --html edges -- cat ./edges",
        "grade class suite class --roster gradebook.csv -o . -- true",
    ]:
        sixdeg(*command.split(), cwd=tmp_path, status=2)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before
