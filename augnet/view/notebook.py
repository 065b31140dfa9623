"""Show pages, traces, problems and results in Jupyter."""

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape

from augnet.base.number_format import exact
from augnet.explain.labels import player_labels
from augnet.explain.storyboard import Story
from augnet.io.table import text_rows
from augnet.problem import Problem
from augnet.problem.copies import merge_copies
from augnet.search import Result
from augnet.trace import Trace
from augnet.view.player import Player, play

_MOST_ROWS, _MOST_COLUMNS = 30, 12


def to_html(thing: Player | Trace | Problem | Result) -> str:
    """Return the HTML that a notebook shows for a page, a trace, a problem or a result.

    Parameters
    ----------
    thing : Player, Trace, Problem or Result
        A page or a trace is shown as the player, and the others as a table.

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
    if isinstance(thing, Player):
        return _framed(thing)
    if isinstance(thing, Trace):
        return _framed(play(thing)) if thing.phases else f"<p>{player_labels.EMPTY}</p>"
    if isinstance(thing, Problem):
        return _table(thing, player_labels.problem_caption(thing), range(thing.n), [])
    title = player_labels.result_caption(thing)
    total = ["total", *map(exact, [thing.value, *thing.usage])]
    problem, packed = merge_copies(thing.problem, thing.x)
    return _table(problem, title, packed.nonzero()[0].tolist(), [total])


def _framed(player: Player) -> str:
    """Return the player in a frame of its own, which keeps two players in one notebook apart.

    An untrusted notebook drops the frame and the style that hides the picture. Offering the picture
    as another MIME type would not do: JupyterLab prefers HTML, even when nothing is left of it.
    """
    still = ""
    if player.shown:
        shown = player.shown
        still = _picture(shown) if isinstance(shown, Story) else f"<p>{escape(shown.sentence)}</p>"
    return (
        "<div><style>.augnet-player + .augnet-still { display: none }</style>"
        '<iframe class="augnet-player" title="augnet player" '
        'sandbox="allow-scripts allow-downloads" '
        'style="width:100%;height:max(540px,min(650px,45vw));border:0" '
        f'srcdoc="{escape(player.html)}"></iframe>'
        f'<div class="augnet-still">{still}<p>{player_labels.UNTRUSTED}</p></div></div>'
    )


def _picture(story: Story) -> str:
    """Return an image of the result, as the animator draws it."""
    from augnet.view.animator import animate

    if story.verdict is None:
        return ""
    png = io.BytesIO()
    animate(story.trace, "epoch", prove=story.optimum).frame(-1).savefig(png, format="png")
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    return f'<img alt="{escape(story.verdict.sentence)}" src="{source}">'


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
