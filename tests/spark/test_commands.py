import json
import os
import re
import subprocess
import sys

import psutil
import pytest

from fixtures import BIN, line_of_films, sixdeg, sixdeg_json, write_database


@pytest.fixture(autouse=True)
def _on_loopback(monkeypatch):
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("SPARK_LOCAL_HOSTNAME", "localhost")


QUICK = ["--conf", "spark.driver.extraJavaOptions=-XX:TieredStopAtLevel=1"]


def executors_of(driver):
    """`process_iter` passes over the launcher's helpers, which end while we look."""
    family = {process.pid for process in psutil.Process(driver).children(recursive=True)}
    return [
        process
        for process in psutil.process_iter(["cmdline"], ad_value=[])
        if process.pid in family
        and "org.apache.spark.executor.CoarseGrainedExecutorBackend" in process.info["cmdline"]
    ]


def test_the_output_is_the_local_commands_with_no_noise(tiny, tmp_path):
    query = ["path", "Cher", "Madonna", "--data", tiny]
    done = sixdeg("spark", *query, "--checkpoint", tmp_path, *QUICK)
    assert (done.out, done.err) == (sixdeg(*query).out, "")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_separate_executors_give_the_right_chain_though_one_is_killed(tmp_path):
    query = ["path", "P0", "P3", "--data", write_database(tmp_path / "db", line_of_films(3))]
    cluster = ["--master", "local-cluster[2,1,1024]", "--trace", "--format", "json", *QUICK]
    cluster += ["--conf", "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1"]
    cluster += ["--conf", "spark.shuffle.io.maxRetries=0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([BIN / "sixdeg", "spark", *query, *cluster], **pipes) as driver:
        trace = [driver.stderr.readline() for _ in range(2)]
        executors = executors_of(driver.pid)
        assert len(executors) == 2, trace
        executors[0].kill()
        out, err = driver.communicate()
    assert json.loads(out) == sixdeg_json(*query), err
    assert re.fullmatch(
        r"Round 1, .* frontier 1 \(broadcast\), 1 message, .* shuffled.\n", trace[0]
    )
    assert err.endswith("Reached the target from 1 direction.\n")


def test_without_java_or_the_extra_one_line_says_what_to_install(tiny):
    query = ["spark", "distances", "Cher", "--data", str(tiny)]
    without_java = sixdeg(*query, status=2, env=os.environ | {"JAVA_HOME": str(tiny)}).err
    assert (without_java.count("\n"), "Java 17" in without_java) == (1, True)
    script = "import sys; sys.modules['pyspark'] = None; from sixdeg.cli._main import main; main()"
    done = subprocess.run([sys.executable, "-c", script, *query], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n"), "sixdeg[spark]" in done.stderr) == (
        2,
        1,
        True,
    )
