"""How traces, problems and results show themselves in Jupyter."""

from collections.abc import Iterable, Sequence
from html import escape

from augnet.base.numerals import counted, exact, rounded
from augnet.io.table import text_rows
from augnet.problem import Problem
from augnet.search import Result
from augnet.trace import Trace
from augnet.view.player import play

_MOST_ROWS, _MOST_COLUMNS = 30, 12


def to_html(thing: Trace | Problem | Result) -> str:
    """A trace as the player; a problem or a result as a table."""
    if isinstance(thing, Trace):
        if not thing.phases:
            return "<p>An empty trace: run the simulation first.</p>"
        # A frame of its own keeps two players in one notebook apart.
        return (
            f'<div><iframe title="augnet player" sandbox="allow-scripts" '
            f'style="width:100%;height:780px;border:0" srcdoc="{escape(play(thing).html)}">'
            "</iframe></div>"
        )
    if isinstance(thing, Problem):
        size = f"{counted(thing.n, 'item')}, {counted(thing.m, 'resource')}"
        return _table(thing, f"{thing.name}: {size}", range(thing.n), [])
    proof = ", proven optimal" * thing.optimal
    title = (
        f"{thing.problem.name}: value {exact(thing.value)}, {thing.gap_percent:.2f}% below the "
        f"bound of {rounded(thing.upper_bound)}{proof}"
    )
    total = ["total", *map(exact, [thing.value, *thing.usage])]
    return _table(thing.problem, title, thing.x.nonzero()[0].tolist(), [total])


def _table(problem: Problem, title: str, items: Sequence[int], totals: list[list[str]]) -> str:
    header, *item_rows, capacities = text_rows(problem)
    rows = [item_rows[item] for item in items[:_MOST_ROWS]]
    if len(items) > _MOST_ROWS:
        rows.append([f"and {len(items) - _MOST_ROWS} more"])
    rows += [*totals, capacities]
    body = "".join(_row("td", row) for row in rows)
    head = _row("th", header)
    # The two classes keep MathJax from reading a $ in a name as mathematics.
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><caption>{escape(title)}</caption>'
        f"<thead>{head}</thead><tbody>{body}</tbody></table>"
    )


def _row(tag: str, cells: Iterable[str]) -> str:
    texts = list(cells)
    texts = texts if len(texts) <= _MOST_COLUMNS else [*texts[: _MOST_COLUMNS - 1], "…"]
    return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"
