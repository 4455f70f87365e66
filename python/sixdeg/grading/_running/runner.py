"""Running commands in parallel, each in a scratch folder with a private copy of the data."""

import contextlib
import marshal
import os
import shutil
import site
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeVar

from sixdeg._errors import ArgumentError
from sixdeg._io.remedies import option
from sixdeg._io.system_errors import reported
from sixdeg._query.batch import MAX_JOBS, cores
from sixdeg.grading._running.copies import DataCopy, is_empty_and_private, remove_tree
from sixdeg.grading._suites.case import Limits

Item = TypeVar("Item")
Result = TypeVar("Result")

#: A supervisor that has held more is replaced, since its own peak of memory hides a command's.
_MOST_KEPT_BYTES = 2 << 20

#: However busy the machine is, a command is stopped at this many times its limit by the clock.
_MOST_DELAY = 20


class Outcome(NamedTuple):
    """What a run did.

    Attributes:
        status: The exit status, or minus the signal that ended it.
        limit: "time", "memory", "output", "processes", "start", "supervisor", or "" for none.
        errors: The end of its standard error.
        read_input: Whether it read any of its input.
    """

    status: int
    limit: str
    output: bytes = b""
    errors: bytes = b""
    read_input: bool = False
    seconds: float = 0.0


class Worker:
    """One thread's supervisor and folders."""

    def __init__(
        self, home: Path, defaults: Mapping[str, str], overrides: Mapping[str, str]
    ) -> None:
        self.home = home
        self.scratch = str(home / "scratch")
        self._defaults = defaults
        self._overrides = overrides
        self._copies: dict[tuple[Path, tuple[str, ...]], DataCopy] = {}
        self._supervisor: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._starting = threading.Lock()

    def data(self, database: Path, names: tuple[str, ...]) -> str:
        """A copy of the database that no earlier run has changed. See `DataCopy` for `names`."""
        key = database, names
        if key not in self._copies:
            self._copies[key] = DataCopy(database, self.home / f"data-{len(self._copies)}", names)
        return self._copies[key].fresh()

    def empty_scratch(self) -> None:
        """Makes the scratch folder as good as new."""
        if not is_empty_and_private(self.scratch):
            remove_tree(self.scratch)
            with reported("make a scratch folder", self.home):
                os.makedirs(self.scratch, 0o700, exist_ok=True)

    def run(
        self,
        command: list[str],
        folder: str,
        limits: Limits,
        *,
        stdin: bytes = b"",
        golden_bytes: int = 0,
        env: Mapping[str, str] | None = None,
    ) -> Outcome:
        """Runs a command in a folder. The caller's environment overrides the suite's `env`."""
        environment = {"HOME": self.scratch, "TMPDIR": self.scratch, **self._defaults}
        environment |= env or {}
        environment |= self._overrides
        request = {
            "command": command,
            "folder": folder,
            "environment": environment,
            "input": stdin,
            "seconds": float(limits.seconds),
            "clock_seconds": float(limits.clock_seconds or _MOST_DELAY * limits.seconds),
            "memory_bytes": int(limits.memory_mb * 2**20),
            "output_bytes": int(limits.output_kb * 1024) + golden_bytes,
        }
        try:
            outcome = Outcome(**marshal.loads(self._exchange(marshal.dumps(request))))
        except (OSError, EOFError, ValueError, TypeError):
            self._dismiss()
            return Outcome(-9, "supervisor", read_input=True)
        if len(stdin) + len(outcome.output) > _MOST_KEPT_BYTES:
            self._dismiss()
        return outcome

    def _exchange(self, request: bytes) -> bytes:
        with self._starting:
            if self._closed:
                raise EOFError
            if self._supervisor is None:
                script = str(Path(__file__).with_name("supervisor.py"))
                self._supervisor = subprocess.Popen(
                    [sys.executable, script],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    start_new_session=True,
                )
            requests, replies = self._supervisor.stdin, self._supervisor.stdout
        assert requests and replies  # noqa: PT018
        requests.write(len(request).to_bytes(4, "big") + request)
        requests.flush()
        return replies.read(int.from_bytes(replies.read(4), "big"))

    def _dismiss(self) -> None:
        """At the end of its input, a supervisor kills what it is running and exits."""
        with self._starting:
            supervisor = self._supervisor
            self._supervisor = None
        if supervisor:
            with contextlib.suppress(OSError), supervisor:
                assert supervisor.stdin
                supervisor.stdin.close()

    def close(self) -> None:
        """Stops whatever is running, from any thread."""
        self._closed = True
        self._dismiss()


class Runner:
    """A pool of workers."""

    def __init__(self, jobs: int | None, environment: Mapping[str, str]) -> None:
        if os.name != "posix":
            raise ArgumentError("Marking needs Linux or macOS. On Windows, run it under WSL.")
        defaults = {"PATH": os.environ.get("PATH", os.defpath), "LANG": "C.UTF-8"}
        if __file__.startswith(site.getuserbase()):
            # With HOME moved, a `pip install --user` copy of our own programs would not start.
            defaults["PYTHONUSERBASE"] = site.getuserbase()
        self.search_path = environment.get("PATH", defaults["PATH"])
        with reported("make a scratch folder", Path(tempfile.gettempdir())):
            self.home = Path(tempfile.mkdtemp(prefix="sixdeg-")).resolve()
        self._jobs = min(jobs or cores(), MAX_JOBS)
        self._workers = [
            Worker(self.home / f"job-{n}", defaults, environment) for n in range(self._jobs)
        ]
        self._threads = ThreadPoolExecutor(self._jobs)

    def close(self) -> None:
        """Stops everything that is running, and removes the folders."""
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.close()
        self._threads.shutdown()
        remove_tree(str(self.home))

    def which(self, program: str) -> str | None:
        """Where a program is on the path that commands get."""
        return shutil.which(program, path=self.search_path)

    def map(
        self, work: Callable[[Worker, Item], Result], items: Sequence[Item]
    ) -> Iterator[Result]:
        """Does the work on all workers at once, and gives the results in order."""
        idle = self._workers[:]

        def on_a_worker(item: Item) -> Result:
            worker = idle.pop()
            try:
                return work(worker, item)
            finally:
                idle.append(worker)

        try:
            return self._threads.map(on_a_worker, items)
        except RuntimeError:
            raise ArgumentError(
                f"The system will not start {self._jobs} threads. Lower {option('jobs')}, "
                f"or raise its limit."
            ) from None
