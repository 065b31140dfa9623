"""Open the one-file lab's session in the browser, from the files that were embedded for it."""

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
from augnet.search import SearchRecord

FOLDER = Path("/home/pyodide/lab")
SETUP_FILE, LESSON_FILE, SEARCH_FILE = "setup.json", "lesson.toml", "search.jsonl"


def start_worker() -> Callable[[str, Callable[[str], None]], None]:
    """Return the function that the worker calls with each command, as JSON, and a way to reply."""
    setup, loader = json.loads((FOLDER / SETUP_FILE).read_bytes()), PluginLoader()
    config = LabConfig(
        None,  # the greeting was made when the file was written
        {role: loader.one(role, str(FOLDER / text)) for role, text in setup["own"].items()},
        spellings={role: text.partition("/")[2] for role, text in setup["own"].items()},
        prove=setup["prove"],
        lesson=load_lesson(FOLDER / LESSON_FILE),
    )
    config.recipe, config.methods.takes_code = setup["recipe"], True
    if (path := FOLDER / SEARCH_FILE).exists():
        recipe = check_recipe(config.recipe, config.methods)
        config.earlier_run = LabRun(recipe, SearchRecord.load(path, recipe.settings))
    session = Session(config)
    session.commands |= typed_heuristic.COMMANDS
    import_module("networkx")  # now, and not during the first edit
    gc.freeze()  # or edits would wait while the collector walks through all the modules

    def execute(request: str, send: Callable[[str], None]) -> None:
        session.execute(json.loads(request), lambda reply: send(json.dumps(reply)))

    return execute
