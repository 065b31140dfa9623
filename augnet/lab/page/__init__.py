"""The lab's page: the player's, with the lab's panels round it. It holds no data and no token."""

import base64
import hashlib
import re
from functools import cache

from augnet.view.player.page import build_page, bundle, read

_STYLES = ("panels", "problem", "weights", "pin", "frame")  # the last has the narrow screens


@cache
def html() -> str:
    """The page, the same for the server and the widget."""
    styles = [read(__name__, f"{name}.css") for name in _STYLES]
    page = build_page(None, scripts=[bundle(__name__, "main.js")], styles=styles)
    # In the page itself, because a notebook's frame is sent no headers.
    policy = f'<meta http-equiv="Content-Security-Policy" content="{_policy(page)}">'
    return page.replace("<title>", f"{policy}\n<title>", 1)


def _policy(page: str) -> str:
    """Let nothing load, and nothing run but the page's own scripts and styles."""

    def hashes(pattern: str) -> str:
        digests = (hashlib.sha256(text.encode()).digest() for text in re.findall(pattern, page))
        return " ".join(f"'sha256-{base64.b64encode(digest).decode()}'" for digest in digests)

    scripts = hashes(r'(?s)<script type="module">(.*?)</script>')
    styles = hashes(r"(?s)<style>(.*?)</style>")
    return (
        f"default-src 'none'; script-src {scripts}; style-src {styles}; img-src data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'"
    )
