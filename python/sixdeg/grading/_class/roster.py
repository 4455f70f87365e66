"""The handout's marking scheme, and the roster that feeds it."""

import math
import re
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from sixdeg._core import tidy
from sixdeg._errors import ArgumentError
from sixdeg._io.formulas import undo_inert
from sixdeg._io.pipes import rereadable
from sixdeg._io.remedies import option
from sixdeg._io.table import Table
from sixdeg._io.text import TextFile
from sixdeg._io.wording import quoted

AUTO_MARKS, STYLE_MARKS = 80, 20
LOST_A_DAY, MAX_DAYS_LATE = 10, 5

_HEADINGS = {
    "student": ["student", "student id", "zid", "id", "login", "username", "name"],
    "style": ["style", "style mark", "style marks", "style score"],
    "submitted": ["submitted", "submitted at", "submission time", "timestamp", "time"],
    "due": ["due", "due date", "deadline", "extension"],
}
_TIME = re.compile(
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)[T ]+"
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(:(?P<second>\d\d)(\.(?P<fraction>\d+))?)? *"
    r"(?P<zone>Z|UTC|(?P<zone_hours>[-+]\d\d)(:?(?P<zone_minutes>\d\d)(:?00)?)?)?"
)
_TIME_HINT = "Write a date and time as 2011-08-14 23:59:59, with +10:00 after it for a zone."


class Entry(NamedTuple):
    """What the roster says of one student."""

    student: str
    style: float | None = None
    days_late: int | None = None


def student_key(student: str) -> str:
    """How a folder's name is matched with a row."""
    # Under an ASCII locale, a folder's name arrives with its UTF-8 bytes escaped.
    return tidy(student.encode(errors="surrogateescape").decode(errors="replace")).casefold()


def maximum(days_late: int) -> int:
    """The most that a submission can get.

    >>> [maximum(days) for days in (0, 1, 5, 6)]
    [100, 90, 50, 0]
    """
    return 0 if days_late > MAX_DAYS_LATE else AUTO_MARKS + STYLE_MARKS - LOST_A_DAY * days_late


def read_time(text: str) -> datetime:
    """A year-first date and time. Other orders are ambiguous, and a day alone is too."""
    try:
        if match := _TIME.fullmatch(tidy(text)):
            return datetime.fromisoformat(_in_full(match.groupdict("")))
    except ValueError:
        pass
    raise ArgumentError(
        f"{quoted(text)} is not a year-first date with a 24-hour time. {_TIME_HINT}"
    )


def _in_full(parts: dict[str, str]) -> str:
    """A time in the one form that Python 3.10 reads."""
    date = f"{parts['year']}-{parts['month']:0>2}-{parts['day']:0>2}"
    time = f"{parts['hour']:0>2}:{parts['minute']}:{parts['second']:0>2}.{parts['fraction']:0<6.6}"
    if not parts["zone"]:
        return f"{date}T{time}"
    return f"{date}T{time}{parts['zone_hours'] or '+00'}:{parts['zone_minutes']:0>2}"


def _days_late(submitted: datetime, due: datetime) -> int:
    """A time with no zone is in the deadline's. The marking machine's zone never counts."""
    if submitted.tzinfo and not due.tzinfo:
        raise ArgumentError("the time has a zone and the deadline has none. Add one, as +10:00.")
    submitted = submitted.replace(tzinfo=submitted.tzinfo or due.tzinfo)
    return max(0, math.ceil((submitted - due) / timedelta(days=1)))


def _style(text: str) -> float:
    if not re.fullmatch(r"\d{1,2}([.,]\d+)?", text) or float(text.replace(",", ".")) > STYLE_MARKS:
        raise ArgumentError(
            f"the style mark {quoted(text)} is not a number from 0 to {STYLE_MARKS}."
        )
    return float(text.replace(",", "."))


def read_roster(
    path: Path, due: datetime | None, encoding: str | None
) -> tuple[dict[str, Entry], list[str]]:
    """Each student's entry, by `student_key`, and notes on how the file was read."""
    with rereadable(path) as copy:
        file = TextFile(copy, encoding)
        file.name = TextFile(path).name
        table = Table.with_headings(file, _HEADINGS, ["student"], ["style", "submitted"])
        records = list(table.records(_HEADINGS))
    table.note_on_titles()
    if due and "submitted" not in table.header.places:
        raise file.error('there is a deadline, but no "submitted" column to compare it with.')
    entries: dict[str, Entry] = {}
    for line, (student, style, submitted, own_due), _, overflows in records:
        student = tidy(undo_inert(student))
        try:
            if overflows or not student:
                raise ArgumentError("the row has no student, or more cells than the header.")
            if student_key(student) in entries:
                raise ArgumentError(f"{quoted(student)} has an earlier row too. Keep one.")
            deadline = read_time(own_due) if own_due else due
            if deadline and due:
                deadline = deadline.replace(tzinfo=deadline.tzinfo or due.tzinfo)
            if submitted and not deadline:
                raise ArgumentError(
                    f"there is a time of submission but no deadline. Give {option('due')}."
                )
            days_late = (
                _days_late(read_time(submitted), deadline) if submitted and deadline else None
            )
            entries[student_key(student)] = Entry(
                student, _style(style) if style else None, days_late
            )
        except (ValueError, OverflowError, OSError) as error:
            raise file.error(str(error), line) from None
    table.note_on_unused(table.header.places.values())
    return entries, file.notes
