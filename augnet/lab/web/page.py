"""Assemble the lab's page: the player, with the lab's frame and panels round it.

The page holds no data and no token. Each folder in panels/ that has a panel.js goes into it, with
its style sheets.
"""

import base64
import hashlib
import re
from collections.abc import Iterable, Mapping
from importlib.resources import files

from augnet.view.player.page import build_page, bundle, style_sheets

_PACKAGE = "augnet.lab.web"
_POLICY = {
    "default-src": "'none'",
    "img-src": "data:",
    "connect-src": "'self'",
    "base-uri": "'none'",
    "form-action": "'none'",
}


def html(
    *,
    entries: Iterable[str] = (),
    styles: Iterable[str] = (),
    policy: Mapping[str, str] | None = None,
    before: str = "",
    after: str = "",
) -> str:
    """Return the lab's page.

    Parameters
    ----------
    entries
        More JavaScript modules to run before the lab starts, as paths from this folder.
    styles
        Style sheets that follow the lab's.
    policy
        Directives of the Content-Security-Policy that replace the usual ones, which let nothing
        load. Sources under "script-src" and "style-src" are allowed beside the page's own.
    before, after
        HTML to put before and after the scripts, such as blocks of data.
    """
    web = files(_PACKAGE)
    panels = sorted((web / "panels").iterdir(), key=lambda folder: folder.name)
    panels = [folder for folder in panels if (folder / "panel.js").is_file()]
    modules = [*(f"panels/{folder.name}/panel.js" for folder in panels), *entries, "core/main.js"]
    sheets = style_sheets([web / "core", *panels, web])  # layout.css is last: it has the overrides
    page = build_page(None, scripts=[bundle(_PACKAGE, *modules)], styles=[*sheets, *styles])
    # The policy is in the page itself, because a notebook's frame is sent no headers.
    meta = f'<meta http-equiv="Content-Security-Policy" content="{_policy(page, policy or {})}">'
    page = page.replace("<title>", f"{meta}\n<title>", 1)
    start, _, end = page.replace("<script>", f"{before}<script>", 1).rpartition("</body>")
    return f"{start}{after}</body>{end}"


def _policy(page: str, given: Mapping[str, str]) -> str:
    directives = _POLICY | dict(given)
    for tag in ("script", "style"):
        name, texts = f"{tag}-src", re.findall(f"(?s)<{tag}>(.*?)</{tag}>", page)
        digests = (hashlib.sha256(text.encode()).digest() for text in texts)
        hashes = [f"'sha256-{base64.b64encode(digest).decode()}'" for digest in digests]
        directives[name] = " ".join([*hashes, given.get(name, "")]).strip()
    return "; ".join(f"{name} {sources}" for name, sources in directives.items())
