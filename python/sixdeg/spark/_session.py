"""A session of our own, with Spark's noise kept off the terminal."""

import logging
import os
import shutil
import signal
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

import psutil
from pyspark.sql import SparkSession

from sixdeg._errors import SixdegError
from sixdeg._query.batch import cores
from sixdeg.spark._cluster import FAILURES, explained

_NEEDS_JAVA = (
    "Spark needs Java 17 or later. Install it, as with `apt-get install default-jre-headless`."
)
#: Java's optimising compiler costs more than it saves in a short job.
_QUICK_START = {
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseParallelGC",
}


@contextmanager
def quiet_session(
    master: str | None, settings: Mapping[str, str], *, is_small: bool = False
) -> Iterator[SparkSession]:
    """A session that is stopped at the end. Under `spark-submit`, its settings stand.

    Args:
        master: The cluster's address. By default it is this machine.
        settings: Spark's settings, which override ours.
        is_small: Whether the data is so small that starting up will be most of the time.
    """
    submitted = "PYSPARK_GATEWAY_PORT" in os.environ
    home = os.environ.get("JAVA_HOME")
    if not submitted and not shutil.which(os.path.join(home, "bin", "java") if home else "java"):
        raise SixdegError(_NEEDS_JAVA)
    defaults = {
        "spark.ui.showConsoleProgress": "false",
        # A round is short, so the time to describe and plan it counts.
        "spark.python.sql.dataFrameDebugging.enabled": "false",
        "spark.sql.constraintPropagation.enabled": "false",
    }
    if master or not submitted:
        defaults["spark.master"] = master = master or "local[*]"
    if master and master.startswith("local"):
        defaults |= {
            "spark.driver.extraJavaOptions": "-XX:+UseParallelGC",
            "spark.driver.host": "127.0.0.1",
            "spark.driver.memory": "4g",
            "spark.sql.shuffle.partitions": str(2 * cores()),
            "spark.sql.adaptive.enabled": "false",
            "spark.ui.enabled": "false",
        }
        if is_small:
            defaults |= _QUICK_START
    settings = {**defaults, **settings}
    if settings.get("spark.sql.shuffle.partitions") == "auto":
        # Only Databricks takes this word. Elsewhere, adaptive execution does the same job.
        del settings["spark.sql.shuffle.partitions"]
        settings["spark.sql.adaptive.enabled"] = "true"
    for name in ("py4j", "DataFrameQueryContextLogger", "SQLQueryContextLogger"):
        logging.getLogger(name).disabled = True
    handler = signal.getsignal(signal.SIGINT)
    with _leaving_no_process():
        spark = _start(settings)
    signal.signal(signal.SIGINT, handler)
    try:
        spark.sparkContext.setLogLevel(spark.sparkContext.getConf().get("spark.log.level", "OFF"))
        yield spark
    finally:
        with suppress(*FAILURES, OSError):
            spark.stop()


@contextmanager
def _leaving_no_process() -> Iterator[None]:
    """A JVM that is still starting ignores Ctrl-C, and would then wait for us for ever."""
    earlier = set(psutil.Process().children(recursive=True))
    try:
        yield
    except BaseException:
        for process in set(psutil.Process().children(recursive=True)) - earlier:
            with suppress(psutil.Error):
                process.kill()
        raise


def _start(settings: dict[str, str]) -> SparkSession:
    """The JVM inherits standard error as it starts, so for that moment it is a file."""
    with tempfile.TemporaryFile() as log, explained():
        terminal = os.dup(2)
        os.dup2(log.fileno(), 2)
        try:
            return SparkSession.builder.appName("sixdeg").config(map=dict(settings)).getOrCreate()
        except RuntimeError:
            log.seek(0)
            said = log.read(4000).decode(errors="replace").strip()
            if "UnsupportedClassVersionError" in said:
                raise SixdegError(_NEEDS_JAVA) from None
            lines = [line for line in said.split("\n") if not line.startswith(("WARN", "\t"))]
            raise SixdegError(f"Spark did not start: {' '.join(lines[:2])}") from None
        finally:
            os.dup2(terminal, 2)
            os.close(terminal)
