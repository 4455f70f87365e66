import json
import subprocess
import sys
import zipfile

import pytest

from benchmarks._gateway import CALLER, event
from fixtures import sixdeg, sixdeg_json


@pytest.mark.parametrize("kind", ["films", "network"])
def test_the_zip_answers_gateway_events_from_a_read_only_folder(tmp_path, odd_data, kind):
    (tmp_path / "edges").write_text("1 2\n2 3")
    (tmp_path / "names").write_text("1 AC/DC\n3 A & B #1")
    data = ["--data", odd_data]
    if kind == "network":
        data = ["--data", tmp_path / "edges", "--names", tmp_path / "names"]
    sixdeg("lambda", *data, "-o", tmp_path / "oracle.zip")
    task = tmp_path / "task"
    with zipfile.ZipFile(tmp_path / "oracle.zip") as bundle:
        bundle.extractall(task)
    pair = {"source": "AC/DC", "target": "A & B #1"}
    events = [
        event(1, "/api/path", pair),
        event(2, "/api/path", pair),
        event(2, "/"),
        event(1, "/api/find"),
    ]
    # Root ignores permissions, so the folder is mounted read-only. -S keeps installed packages out.
    sealed = ["bwrap", "--ro-bind", "/", "/", "--dev", "/dev", "--unshare-net", "--chdir", task]
    output = subprocess.check_output(
        [*sealed, sys.executable, "-S", "-c", CALLER],
        input=json.dumps(events),
        text=True,
        env={"PATH": "/usr/bin"},
    )
    rest, http, page, bad = (reply for _, reply in json.loads(output))
    expected = sixdeg_json("path", *pair.values(), *data)
    assert json.loads(rest["body"]) == json.loads(http["body"]) == expected
    assert ("<title>" in page["body"], bad["statusCode"]) == (True, 422)
