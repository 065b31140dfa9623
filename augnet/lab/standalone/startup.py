"""Open a one-file lab's session from the files that were embedded for it.

The same code runs twice: when the file is written, to make the first replies, and in the browser.
"""

import json
from collections.abc import Callable
from pathlib import Path

from augnet.base.plugin_files import PluginLoader
from augnet.lab.session.config import LabConfig
from augnet.lab.session.problem_table import problem_from_table
from augnet.lab.session.session import Session
from augnet.lab.standalone.typed_heuristic import TypedHeuristic

SETUP_FILE = "setup.json"


def open_session(folder: Path) -> Session:
    """Return the session that `SETUP_FILE` in a folder describes."""
    setup = json.loads((folder / SETUP_FILE).read_text(encoding="utf-8"))
    loader = PluginLoader()
    own = {role: loader.one(role, str(folder / text)) for role, text in setup["own"].items()}
    spellings = {role: text.partition("/")[2] for role, text in setup["own"].items()}
    source = setup["table"] and problem_from_table(setup["table"])
    return Session(
        LabConfig(source, setup["options"] | own, spellings=spellings, prove=setup["prove"])
    )


def start_worker(folder: str) -> Callable[[str, Callable[[str], None]], None]:
    """Return the function that the worker calls with each command, as JSON, and a way to reply."""
    session = open_session(Path(folder))
    session.commands |= TypedHeuristic().commands

    def execute(request: str, send: Callable[[str], None]) -> None:
        session.execute(json.loads(request), lambda reply: send(json.dumps(reply)))

    return execute
