"""Put a script, the styles and the JavaScript together as one page."""

import base64
import gzip
import json
import re
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from typing import Any

from augnet.explain.steps.knapsack_node import fill_slots

_WEB = "augnet.view.player.web"
_STYLES = ("theme", "page", "panels", "epoch", "quiz", "network", "charts")
_PLAIN_BYTES = 60_000  # more data than this is compressed
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";\n', re.MULTILINE)


def build_page(
    script: dict[str, Any] | None, *, scripts: Iterable[str] = (), styles: Iterable[str] = ()
) -> str:
    """The page. Without a script it waits for `player.load`.

    `scripts` and `styles` are source texts, which follow the player's own. The player is the
    element #player, which fills whatever room it is given.
    """
    code = [bundle(_WEB, "main.js"), *scripts]
    return fill_slots(
        read(_WEB, "page.html"),
        title=escape(script["name"]) if script else "",
        style="\n".join([*(read(_WEB, f"{name}.css") for name in _STYLES), *styles]),
        data=_packed(script),
        code="\n".join(f'<script type="module">\n{source}</script>' for source in code),
    )


def read(package: str, name: str) -> str:
    """A text file that is shipped in a package."""
    return files(package).joinpath(name).read_text(encoding="utf-8")


def bundle(package: str, entry: str) -> str:
    """A JavaScript module and those it imports from its own folder, as one module.

    Only `import { names } from "./file.js"` is understood, and top-level names must be unique.
    """
    sources: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in sources:
            source = read(package, name)
            for imported in _IMPORT.findall(source):
                add(imported)
            sources[name] = re.sub(r"(?m)^export ", "", _IMPORT.sub("", source))

    add(entry)
    return "\n".join(sources.values())


def _packed(script: dict[str, Any] | None) -> str:
    # With no "<" in the data, no name can close its <script> element.
    data = json.dumps(script, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c")
    if len(encoded := data.encode()) <= _PLAIN_BYTES:
        return data
    return json.dumps(base64.b64encode(gzip.compress(encoded, 6, mtime=0)).decode())
