"""Making, fetching, checking and exporting databases.

>>> import tempfile
>>> from sixdeg import Database, sources
>>> credits = [("Cher", "Moonstruck", 1987), ("Nicolas Cage", "Moonstruck", 1987)]
>>> with tempfile.TemporaryDirectory() as folder:
...     summary = sources.build(credits, folder)
...     print(summary.actors, Database(folder).chain("Cher", "Nicolas Cage"))
2 Cher was in "Moonstruck" (1987) with Nicolas Cage.
"""

from sixdeg.sources._build import build
from sixdeg.sources._check import Check, check
from sixdeg.sources._export import export
from sixdeg.sources._fetch import fetch
from sixdeg.sources._objects import Credit
from sixdeg.sources._summary import Remark, Summary

__all__ = ["Check", "Credit", "Remark", "Summary", "build", "check", "export", "fetch"]
