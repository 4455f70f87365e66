"""A report as one page that needs no other file and runs no script."""

from html import escape

from sixdeg._wording import counted
from sixdeg.grading._formats import summary
from sixdeg.grading._result import CaseResult, Window

_STYLE = """
:root { color-scheme: light dark; --bad: #b3261e; --good: #17692f; --tint: #b3261e1c }
@media (prefers-color-scheme: dark) { :root { --bad: #ff8a80; --good: #7ddc96; --tint: #ff8a8026 } }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 80rem; margin: 2rem auto; padding: 0 1rem }
section { border-top: 1px solid #8884; padding: .3rem 0 }
h1 { font-size: 1.5rem } h2 { font-size: 1rem; margin: .2rem 0 } h3 { font-size: .85rem; margin: 0 }
h2 span { display: inline-block; width: 3rem; color: var(--good) }
.failed h2 span { color: var(--bad) }
pre, td { font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere }
pre { background: #8881; padding: .5rem; white-space: pre; overflow-x: auto }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; align-items: start }
table { border-collapse: collapse; width: 100% } td { vertical-align: top; padding: 0 .4rem }
td:first-child { width: 1%; white-space: nowrap; text-align: right; opacity: .6; user-select: none }
.differs { background: var(--tint) }
i { font-family: system-ui, sans-serif; opacity: .7; user-select: none }
"""


def page(results: list[CaseResult], preface: str = "") -> str:
    """The page, with the failures first. `preface` is plain text."""
    sections = "".join(map(_section, sorted(results, key=lambda result: result.passed)))
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Marking report</title>
<style>{_STYLE}</style>
<h1>{escape(summary(results))}</h1>
{f"<pre>{escape(preface)}</pre>" if preface else ""}
{sections}</html>
"""


def _section(result: CaseResult) -> str:
    name = escape(result.name)
    if result.passed:
        return f"<section><h2><span>pass</span> {name}</h2></section>\n"
    parts = [
        f"<h2><span>FAIL</span> {name}: {result.verdict}</h2><p>{escape(result.explanation)}</p>"
    ]
    if result.difference:
        expected, actual = result._windows
        sides = _side("Expected", expected, actual) + _side("Actual", actual, expected)
        parts.append(f'<pre>{escape(str(result.difference))}</pre><div class="sides">{sides}</div>')
    for heading, text in (("Standard error ends", result.stderr), ("Reproduce", result.reproduce)):
        if text:
            parts.append(f"<h3>{heading}</h3><pre>{escape(text)}</pre>")
    return f'<section class="failed">{"".join(parts)}</section>\n'


def _omitted(count: int, noun: str) -> str:
    return f"<i>({counted(count, noun)} not shown)</i>" if count else ""


def _side(heading: str, window: Window, other: Window) -> str:
    rows = []
    for index, line in enumerate(window.lines):
        before, text, after = line
        kind = "" if other.lines[index : index + 1] == [line] else ' class="differs"'
        shown = _omitted(before, "character") + escape(text) + _omitted(after, "character")
        rows.append(f"<tr{kind}><td>{window.first_line + index}</td><td>{shown}</td></tr>")
    return (
        f"<div><h3>{heading}</h3>{_omitted(window.first_line - 1, 'line')}"
        f"<table>{''.join(rows)}</table>{_omitted(window.lines_after, 'line')}</div>"
    )
