"""Write the lab as one HTML file, which needs no server and no network."""

import ast
import json
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from augnet.base import plugin_files
from augnet.base.atomic_files import PathLike, write_text
from augnet.base.typed_data import Data
from augnet.errors import SettingsError
from augnet.lab.commands.lesson import opening_requests
from augnet.lab.lesson.source import Lesson
from augnet.lab.session.session import Session
from augnet.lab.standalone import embedded_files, startup, typed_heuristic
from augnet.lab.standalone.runtime import load_runtime
from augnet.lab.web import page
from augnet.problem import Problem
from augnet.search import Search, record_of
from augnet.view.player.page import read

_WEB = "augnet.lab.standalone"
_FOLDER = "/home/pyodide/lab"
_START = f"from augnet.lab.standalone.startup import start_worker\nstart_worker({_FOLDER!r})"
_DATA_BLOCK = '<script type="text/plain" id="augnet-{}">{}</script>\n'
# The worker inherits this policy, so no code that runs in it can reach a network.
_POLICY = {"connect-src": "'none'", "worker-src": "data:", "script-src": "'wasm-unsafe-eval' blob:"}


def write_lab(
    path: PathLike,
    source: Problem | Search | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    lesson: Lesson | None = None,
    prove: bool | float = True,
    runtime: PathLike | None = None,
    notify: Callable[[str], None] | None = None,
    progress: Callable[[float], None] | None = None,
) -> None:
    """Write the live lab, with its lesson, as one HTML file.

    It opens on `source`, or else on the lesson; a long search is made now, and embedded. `options`
    are the command line's, where "FILE.py:NAME" embeds that file. `runtime` is a folder with
    Pyodide's files. Without it they are downloaded once, after a word to `notify`.
    """
    options = dict(options or {})
    own, files = _take_own_files(options)
    problem = source.to_dict() if isinstance(source, Problem) else None
    setup = {"problem": problem, "options": options, "own": own, "prove": prove}
    files[startup.SETUP_FILE] = json.dumps(setup).encode()
    if lesson is not None:
        files[startup.LESSON_FILE] = lesson.source.encode()
    if isinstance(source, Search):
        files[startup.RECORD_FILE] = record_of(source).to_bytes()
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in files.items():
            Path(scratch, name).parent.mkdir(exist_ok=True)
            Path(scratch, name).write_bytes(content)
        session = startup.open_session(Path(scratch))
    pyodide = load_runtime(runtime, notify)
    prepared = _prepared_replies(session, progress)
    opening = session.run_of(session.config.recipe).record
    if opening.trace is None and session.config.earlier_run is None:
        files[startup.OPENING_SEARCH_FILE] = opening.to_bytes()
    write_text(path, _page(files, prepared, pyodide))


def _take_own_files(options: Data) -> tuple[dict[str, str], dict[str, bytes]]:
    """Remove each FILE.py:NAME from the options. Return its embedded spelling, and its file."""
    own, files, names = {}, {}, dict[Path, str]()
    for role in ("heuristic", "strategy"):
        text = options.get(role)
        plugin_files.PluginLoader().one(role, text or "")  # so that an error names the user's path
        for file in plugin_files.files_in(text):
            # A folder for each file, since the two may have the same name.
            name = names.setdefault(file.resolve(), f"{role}/{file.name}")
            files[name] = file.read_bytes()
            _check_imports(file, files[name])
            own[role] = f"{name}:{options.pop(role).rpartition(':')[2]}"
    return own, files


def _check_imports(file: Path, source: bytes) -> None:
    modules = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            modules.append(node.module or ".")
    available = {*sys.stdlib_module_names, "numpy", "networkx", "augnet"}
    if missing := [name for name in modules if name.partition(".")[0] not in available]:
        raise SettingsError(
            f"{file} imports {missing[0]}, which the one-file lab does not have. It has Python's "
            "standard library, NumPy, networkx and augnet, and embeds no other file of yours."
        )


def _prepared_replies(
    session: Session, progress: Callable[[float], None] | None
) -> list[tuple[Data, list[Data]]]:
    """Execute the commands that a page begins with, so that it need not wait for Python."""
    config, prepared = session.config, []
    lesson = opening_requests(config.lesson) if config.starts_with_lesson else []
    for request in [*lesson, *config.first_requests()]:
        replies: list[Data] = []
        while not replies or any(reply.get("unfinished") for reply in replies):
            if progress and replies:
                progress(replies[-2]["progress"]["share"])
            replies.clear()
            session.execute(request, replies.append)
        if errors := [reply["error"] for reply in replies if "error" in reply]:
            raise SettingsError(errors[0])
        prepared.append((request, [r for r in replies if not r.keys() & {"progress", "done"}]))
    return prepared


def _page(own: Mapping[str, bytes], prepared: object, runtime: Mapping[str, bytes]) -> str:
    setup = {
        "worker": read(_WEB, "web/worker.js"),
        "code": _START,
        "prepared": prepared,
        "editor": typed_heuristic.PANEL,
        "licences": embedded_files.licence_notices(runtime),
    }
    files = embedded_files.runtime_files(runtime) | embedded_files.package_files()
    files |= {f"{_FOLDER}/{name}": content for name, content in own.items()}
    # With no "<" in the data, no name can close its <script> element.
    setup_text = json.dumps(setup, separators=(",", ":")).replace("<", "\\u003c")
    return page.html(
        entries=["../standalone/web/main.js"],
        styles=[read(_WEB, "web/heuristic.css")],
        policy=_POLICY,
        before=_DATA_BLOCK.format("setup", setup_text),
        after=_DATA_BLOCK.format("files", embedded_files.pack(files)),
    )
