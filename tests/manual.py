"""The examples in the README and the docs."""

import doctest
import re

from fixtures import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, kinds):
    """Each fenced block of these kinds, as its kind and its text."""
    return re.findall(rf"(?ms)^```({kinds})\n(.*?)^```$", page.read_text())


def run_python(page, block, names):
    """Checks a `pycon` block, and returns the names that it leaves."""
    test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
    failed, tried = doctest.DocTestRunner(optionflags=LOOSE).run(test, clear_globs=False)
    assert (failed, bool(tried)) == (0, True)
    return test.globs
