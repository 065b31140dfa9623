"""Put the page's data, the styles and the JavaScript together as one HTML file."""

import base64
import gzip
import json
import posixpath
import re
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any

from augnet.explain.steps.knapsack_node import fill_slots

_WEB = "augnet.view.player.web"
_STYLED = ("styles", "charts", "guide", "network", "panels", "search")  # the general ones first
_PLAIN_BYTES = 60_000  # more data than this is compressed
_IMPORT = re.compile(r'(?m)^import (?:(?P<names>\{[^}]*\}) from )?"(?P<path>\.[^"]+)";')
_EXPORT = re.compile(r"(?m)^export (?:async )?(?:function\*?|class|const|let) ([\w$]+)")
_COMMENT = re.compile(r"(?ms)^ */\*\*(?:(?!\*/).)*\*/\n")  # JSDoc on lines of its own


def build_page(
    data: dict[str, Any] | None, *, scripts: Iterable[str] = (), styles: Iterable[str] = ()
) -> str:
    """Return the page. Without data it waits for `player.load`.

    `scripts` and `styles` are source texts, which follow the player's own. The player is the
    element #player, which fills whatever room it is given.
    """
    # Unlike modules, plain scripts run while a large block after them is still on its way.
    code = [bundle(_WEB, "main.js"), *scripts]
    return fill_slots(
        read(_WEB, "page.html"),
        title=escape(data["name"]) if data else "",
        style="\n".join([*style_sheets(files(_WEB) / name for name in _STYLED), *styles]),
        data=_packed(data),
        code="\n".join(f'<script>"use strict";{{\n{source}}}</script>' for source in code),
    )


def read(package: str, name: str) -> str:
    """Return a text file that is shipped in a package."""
    return files(package).joinpath(name).read_text(encoding="utf-8")


def bundle(package: str, *entries: str) -> str:
    """Join JavaScript modules, and all that they import, into one script.

    Each module keeps a scope of its own. Imports must be relative, name what they import (or
    nothing), and form no cycle. They may lead anywhere within augnet.
    """
    numbers: dict[str, int] = {}
    scopes: list[str] = []

    def add(path: str) -> int:
        def imported(statement: re.Match[str]) -> str:
            number = add(posixpath.normpath(posixpath.join(path, "..", statement["path"])))
            names = (statement["names"] or "{}").replace(" as ", ": ")
            return f"const {names} = module{number};"

        if path not in numbers:
            source = _IMPORT.sub(imported, read("augnet", path))
            exports = ", ".join(_EXPORT.findall(source))
            body = re.sub(r"(?m)^export ", "", _COMMENT.sub("", source))
            numbers[path] = number = len(numbers)
            scopes.append(f"const module{number} = (() => {{\n{body}return {{{exports}}};\n}})();")
        return numbers[path]

    for entry in entries:
        add(posixpath.join(*package.split(".")[1:], entry))
    return "\n".join(scopes)


def style_sheets(folders: Iterable[Traversable]) -> list[str]:
    """Return the style sheets in some folders, those of each in the order of their names."""
    paths = [path for folder in folders for path in sorted(folder.iterdir(), key=str)]
    return [path.read_text(encoding="utf-8") for path in paths if path.name.endswith(".css")]


def _packed(data: dict[str, Any] | None) -> str:
    # With no "<" in the data, no name can close its <script> element.
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c")
    if len(encoded := text.encode()) <= _PLAIN_BYTES:
        return text
    return json.dumps(base64.b64encode(gzip.compress(encoded, 4, mtime=0)).decode())
