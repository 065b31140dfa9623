"""Open a one-file lab's session from the files that were embedded for it.

The same code runs twice: when the file is written, to make the first replies, and in the browser.
"""

import gc
import json
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from augnet.base.plugin_files import PluginLoader
from augnet.lab.config import LabConfig
from augnet.lab.lesson.source import load_lesson
from augnet.lab.session.recipe import LabRun, check_recipe
from augnet.lab.session.session import Session
from augnet.lab.standalone import typed_heuristic
from augnet.problem import Problem
from augnet.search import SearchRecord

SETUP_FILE = "setup.json"
# Each of these is there only if it is needed.
RECORD_FILE, OPENING_SEARCH_FILE, LESSON_FILE = "given.jsonl", "opening.jsonl", "lesson.toml"


def open_session(folder: Path) -> Session:
    """Return the session that `SETUP_FILE` in a folder describes."""
    setup = json.loads((folder / SETUP_FILE).read_text(encoding="utf-8"))
    loader = PluginLoader()
    own = {role: loader.one(role, str(folder / text)) for role, text in setup["own"].items()}
    spellings = {role: text.partition("/")[2] for role, text in setup["own"].items()}
    problem = setup["problem"] and Problem(**setup["problem"])
    config = LabConfig(
        SearchRecord.load(folder / RECORD_FILE) if (folder / RECORD_FILE).exists() else problem,
        setup["options"] | own,
        spellings=spellings,
        prove=setup["prove"],
        lesson=load_lesson(folder / LESSON_FILE) if (folder / LESSON_FILE).exists() else None,
    )
    if (path := folder / OPENING_SEARCH_FILE).exists():
        recipe = check_recipe(config.recipe, config.methods)
        config.earlier_run = LabRun(recipe, SearchRecord.load(path, recipe.settings))
    return Session(config)


def start_worker(folder: str) -> Callable[[str, Callable[[str], None]], None]:
    """Return the function that the worker calls with each command, as JSON, and a way to reply."""
    import_module("networkx")  # now, and not during the first edit
    session = open_session(Path(folder))
    gc.freeze()  # or edits would wait while the collector walks through all the modules
    session.commands |= typed_heuristic.COMMANDS
    session.config.methods.takes_code = True

    def execute(request: str, send: Callable[[str], None]) -> None:
        session.execute(json.loads(request), lambda reply: send(json.dumps(reply)))

    return execute
