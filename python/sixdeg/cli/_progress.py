"""A progress bar, on a terminal only."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from sixdeg._io.progress import Progress, unwatched
from sixdeg._io.wording import printable


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """A bar for the task that was last begun. It vanishes when the work ends."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield unwatched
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
            for finished in tasks.values():
                bars.update(finished, visible=False)
            tasks[task] = bars.add_task(printable(task), total=total)
        bars.update(tasks[task], completed=done, total=total)

    with bars:
        yield report
