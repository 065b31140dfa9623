"""Show traces, problems and results in Jupyter."""

from collections.abc import Iterable, Sequence
from html import escape

from augnet.base.number_format import counted, exact, rounded
from augnet.errors import SettingsError
from augnet.io.table import text_rows
from augnet.problem import Problem
from augnet.problem.copies import merge_copies
from augnet.search import Result
from augnet.trace import Trace
from augnet.view.player import play

_MOST_ROWS, _MOST_COLUMNS = 30, 12


def to_html(thing: Trace | Problem | Result) -> str:
    """Return the HTML that a notebook shows for a trace, a problem or a result.

    Parameters
    ----------
    thing : Trace, Problem or Result
        A trace is shown as the player, and the others as a table.

    Returns
    -------
    str
        A fragment of HTML that needs no network.

    Examples
    --------
    >>> import augnet
    >>> "<td>Tent</td>" in to_html(augnet.example("first"))
    True
    """
    if isinstance(thing, Trace):
        try:
            return play(thing)._repr_html_()
        except SettingsError as error:  # showing a value must not raise
            why = str(error) if thing.phases else "An empty trace: run the simulation first."
            return f"<p>{escape(why)}</p>"
    if isinstance(thing, Problem):
        size = f"{counted(thing.n, 'item')}, {counted(thing.m, 'resource')}"
        return _table(thing, f"{thing.name}: {size}", range(thing.n), [])
    gap = f"{thing.gap_percent:.2f}% below the bound of {rounded(thing.upper_bound)}"
    standing = "proven optimal" if thing.optimal else gap  # an optimum's gap is no shortfall
    title = f"{thing.problem.name}: value {exact(thing.value)}, {standing}"
    total = ["total", *map(exact, [thing.value, *thing.usage])]
    problem, packed = merge_copies(thing.problem, thing.x)
    return _table(problem, title, packed.nonzero()[0].tolist(), [total])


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
