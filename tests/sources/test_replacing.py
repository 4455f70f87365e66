import resource
import shutil
import subprocess
import time

from fixtures import BIN, contents, sixdeg
from sixdeg import Database, sources


def crowd(folder):
    rows = (f"Actor {n},Film {n // 9},2000\n" for n in range(10_000))
    (folder / "new.csv").write_text("actor,title,year\n" + "".join(rows))
    return folder / "new.csv"


def test_a_build_killed_at_any_point_leaves_a_whole_database(tiny, tmp_path):
    source, output, old = crowd(tmp_path), tmp_path / "db", contents(tiny)
    sources.build(source, tmp_path / "new")
    new, outcomes = contents(tmp_path / "new"), []
    stage = output / ".sixdeg-build"
    start = 0
    moments = [
        lambda: time.monotonic() > start + 0.1,
        *((stage / part).exists for part in ("", "new/actors.data", "new/movies.data", "live")),
        *((output / name).is_symlink for name in ("actors.data", "movies.data")),
    ]
    for moment in moments:
        shutil.rmtree(output, ignore_errors=True)
        shutil.copytree(tiny, output)
        start = time.monotonic()
        command = [BIN / "sixdeg", "build", source, "-o", output]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as build:
            while build.poll() is None and not moment():
                pass
            build.kill()
        assert sources.check(output).sound
        outcomes.append([old, new].index(contents(output)))
    assert 0 in outcomes


def test_a_full_disk_leaves_the_old_database_and_nothing_else(tiny, tmp_path):
    output = shutil.copytree(tiny, tmp_path / "db")

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    done = sixdeg("build", crowd(tmp_path), "-o", output, status=2, preexec_fn=small_disk)
    assert "cannot write the database" in done.err
    assert contents(output) == contents(tiny)
    assert sorted(path.name for path in output.iterdir()) == ["actors.data", "movies.data"]


def test_a_running_reader_and_other_files_are_unharmed(tiny, tmp_path):
    output = shutil.copytree(tiny, tmp_path / "db")
    (output / "notes.txt").write_text("mine")
    reader = Database(output)
    sources.build(crowd(tmp_path), output)
    assert contents(reader) == contents(tiny)
    assert (len(Database(output)), (output / "notes.txt").read_text()) == (10_000, "mine")
