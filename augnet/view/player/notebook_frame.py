"""Wrap a page for a notebook, with a picture or a sentence for one that is not trusted."""

import base64
import io
from html import escape

from augnet.explain.overview import Overview
from augnet.explain.storyboard import Story

_UNTRUSTED = "To step through this run, trust the notebook or run the cell again."


def framed(page: str, shown: Story | Overview | None) -> str:
    """Return a page in a frame of its own, which keeps two players in one notebook apart.

    An untrusted notebook drops the frame and the style that hides the picture. Offering the picture
    as another MIME type would not do: JupyterLab prefers HTML, even when nothing is left of it.
    """
    still = ""
    if shown:
        still = _picture(shown) if isinstance(shown, Story) else f"<p>{escape(shown.sentence)}</p>"
    return (
        "<div><style>.augnet-player + .augnet-still { display: none }</style>"
        '<iframe class="augnet-player" title="augnet player" '
        'sandbox="allow-scripts allow-downloads" '
        'style="width:100%;height:max(540px,min(650px,45vw));border:0" '
        f'srcdoc="{escape(page)}"></iframe>'
        f'<div class="augnet-still">{still}<p>{_UNTRUSTED}</p></div></div>'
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
