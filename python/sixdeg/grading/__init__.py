"""The automarker: runs any command on golden transcripts, and says why its output differs.

>>> import sys, tempfile
>>> from sixdeg import grading
>>> with tempfile.TemporaryDirectory() as folder:
...     game, _ = grading.generate(folder, seed=1)
...     report = grading.run(game, [sys.executable, "-c", "input()"], cases=["islands"])
>>> report.passed, report.results[0].explanation
(False, 'The program printed nothing on standard output.')
"""

from sixdeg.grading._class.gradebook import Gradebook, Mark
from sixdeg.grading._class.marking import mark_class
from sixdeg.grading._marking.record import Recording, record
from sixdeg.grading._marking.run import run
from sixdeg.grading._reports.report import Report
from sixdeg.grading._results.case_result import CaseResult
from sixdeg.grading._suites.generate import generate
from sixdeg.grading._suites.verdict import Verdict

__all__ = [
    "CaseResult",
    "Gradebook",
    "Mark",
    "Recording",
    "Report",
    "Verdict",
    "generate",
    "mark_class",
    "record",
    "run",
]
