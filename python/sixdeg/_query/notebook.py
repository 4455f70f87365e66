"""How results draw themselves in Jupyter. The colours suit a light page and a dark one."""

import html
import itertools
from collections.abc import Iterable, Sequence

from sixdeg._io.wording import counted, printable

#: How many rows or links are drawn.
_SHOWN = 50
_PEOPLE_SHOWN = 10
_PERSON = "padding:.2em .8em;border:2px solid #d9822b;border-radius:1em;font-weight:600"
_SOFT = "opacity:.75"
_LEFT = "text-align:left"


def _text(value: object) -> str:
    return html.escape(printable(str(value)))


def _block(*parts: str) -> str:
    """The classes keep MathJax from taking the dollar signs in names for a formula."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def remark(text: str) -> str:
    """A line of plain text."""
    return _block(f'<p style="margin:.4em 0;{_SOFT}">{_text(text)}</p>')


def chain(source: object, links: Sequence[tuple[object, object, object]]) -> str:
    """The people in a row, with each link's film between them."""
    parts = [f'<span style="{_PERSON}">{_text(source)}</span>']
    for _, film, target in links[:_SHOWN]:
        between = "" if film is None else f"&mdash; <i>{_text(film)}</i> "
        parts.append(f'<span style="{_SOFT}">{between}&rarr;</span>')
        parts.append(f'<span style="{_PERSON}">{_text(target)}</span>')
    if len(links) > _SHOWN:
        parts.append(f"<span>and {len(links) - _SHOWN:,} more</span>")
    row = "display:flex;flex-wrap:wrap;gap:.5em;align-items:center;margin:.4em 0"
    return _block(f'<div style="{row}">', *parts, "</div>")


def _table(headings: Sequence[str], rows: Iterable[str]) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return _block(f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>")


def distances(counts: Sequence[int]) -> str:
    """The number of people at each distance, with a bar for each."""
    most = max(counts)
    rows = []
    for degrees, count in enumerate(counts[:_SHOWN]):
        bar = f"height:.9em;min-width:1px;width:{20 * count / most:.2f}em;background:#d9822b"
        rows.append(f'<td>{degrees}</td><td>{count:,}</td><td><div style="{bar}"></div></td>')
    if len(counts) > _SHOWN:
        rows.append(f"<td>{_SHOWN} to {len(counts) - 1:,}</td><td>{sum(counts[_SHOWN:]):,}</td>")
    return _table(["Degrees", "People", ""], rows)


def names(people: Sequence[object]) -> str:
    """The first of some people."""
    shown = ", ".join(map(str, people[:_SHOWN]))
    rest = f", and {len(people) - _SHOWN:,} more" if len(people) > _SHOWN else ""
    return remark(shown + rest)


def degrees(source: object, items: Iterable[tuple[object, int]], count: int) -> str:
    """The first few people and their degrees."""
    rows = []
    for person, number in itertools.islice(items, _PEOPLE_SHOWN):
        rows.append(f'<td style="{_LEFT}">{_text(person)}</td><td>{number}</td>')
    reached = counted(count, "person", "people")
    return _table(["Person", "Degrees"], rows) + remark(f"{reached} reached from {source}")
