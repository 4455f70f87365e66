"""A progress bar, on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sixdeg._wording import printable

#: Takes what is being done, how much of it is done, and the total if that is known.
Progress = Callable[[str, int, int | None], None]


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """A bar for each task that is reported. They vanish when the work ends."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda task, done, total: None
        return
    from rich import progress
    from rich.console import Console

    bars = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    tasks: dict[str, progress.TaskID] = {}

    def report(task: str, done: int, total: int | None) -> None:
        if task not in tasks:
            tasks[task] = bars.add_task(printable(task), total=total)
        bars.update(tasks[task], completed=done, total=total)

    with bars:
        yield report
