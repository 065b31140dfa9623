"""Write the lab as one HTML file, which needs no server and no network."""

import ast
import json
import sys
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations
from pathlib import Path

from augnet.base import plugin_files
from augnet.base.atomic_files import PathLike, write_text
from augnet.base.typed_data import Data
from augnet.errors import SettingsError
from augnet.lab.config import LabConfig
from augnet.lab.session.recipe import Progress
from augnet.lab.session.session import Session
from augnet.lab.standalone import embedded_files, worker
from augnet.lab.standalone.runtime import load_runtime
from augnet.lab.web import page
from augnet.view.player.page import read

_WEB = "augnet.lab.standalone"
_START = "from augnet.lab.standalone.worker import start_worker\nstart_worker()"
_MOST_ITEMS_AHEAD = 6  # every subset of them gets a reply
_DATA_BLOCK = '<script type="text/plain" id="augnet-{}">{}</script>\n'
# The worker inherits this policy, so no code that runs in it can reach a network.
_POLICY = {"connect-src": "'none'", "worker-src": "data:", "script-src": "'wasm-unsafe-eval' data:"}


def write_lab(
    path: PathLike,
    config: LabConfig,
    runtime: PathLike | None = None,
    notify: Callable[[str], None] | None = None,
    progress: Progress | None = None,
) -> None:
    """Write the live lab, with its lesson, as one HTML file. A long search is made now.

    `runtime` is a folder with Pyodide's files. Without it they are downloaded once, after a word
    to `notify`.
    """
    own, files = _own_files(config.spellings)
    pyodide, session = load_runtime(runtime, notify), Session(config)
    opening = session.run_of(config.recipe, progress or (lambda share: None))
    if config.earlier_run or opening.record.trace is None:
        files[worker.SEARCH_FILE] = opening.epochs.to_bytes()
    start = {"recipe": config.recipe, "own": own, "prove": config.prove}
    files[worker.SETUP_FILE] = json.dumps(start).encode()
    files[worker.LESSON_FILE] = config.lesson.source.encode()
    files = {(worker.FOLDER / name).as_posix(): content for name, content in files.items()}
    files |= embedded_files.runtime_files(pyodide) | embedded_files.package_files()
    requests = {json.dumps(request): request for request in opening_requests(config)}
    setup = {
        "worker": read(_WEB, "web/worker.js"),
        "code": _START,
        "prepared": [(request, _replies(session, request)) for request in requests.values()],
        "editor": worker.PANEL,
        "licences": embedded_files.licence_notices(pyodide),
    }
    write_text(path, _page(setup, files))


def _own_files(spellings: Mapping[str, str]) -> tuple[dict[str, str], dict[str, bytes]]:
    """Return the embedded spelling of each FILE.py:NAME, and the files."""
    own, files, names = {}, {}, dict[Path, str]()
    for role, text in spellings.items():
        for file in plugin_files.files_in(text):
            # A folder for each file, since the two may have the same name.
            name = names.setdefault(file.resolve(), f"{role}/{file.name}")
            files[name], own[role] = file.read_bytes(), f"{name}:{text.rpartition(':')[2]}"
            _check_imports(file, files[name])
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


def opening_requests(config: LabConfig) -> Iterator[Data]:
    """Yield what a fresh page asks, up to the lesson's first drag. It need not wait for these."""
    wish = {} if config.opens_on_search else {"k": 1, "passes": not config.starts_with_lesson}
    yield from ({"do": "hello"}, {"do": "run", "recipe": config.recipe, "wish": wish})
    yield {"do": "lesson"}
    steps = config.lesson.chapters[0].steps if config.starts_with_lesson else ()
    for number, step in enumerate(steps):
        recipe, items = step.scene.recipe, range(step.scene.problem.n)
        yield {"do": "lesson-screen", "chapter": 0, "step": number}
        wish = {"k": step.scene.at.k, "passes": step.scene.at.kind != "epoch"}
        yield {"do": "run", "recipe": recipe, "wish": wish}
        if step.task == "pack" and len(items) <= _MOST_ITEMS_AHEAD:
            subsets = (each for size in range(len(items) + 1) for each in combinations(items, size))
            yield from ({"do": "pack", "recipe": recipe, "packed": [*each]} for each in subsets)
        if step.task == "drag":
            break


def _replies(session: Session, request: Data) -> list[Data]:
    replies: list[Data] = []
    if "recipe" in request:
        session.run_of(request["recipe"])  # so that no reply is "unfinished"
    session.execute(request, replies.append)
    if errors := [reply["error"] for reply in replies if "error" in reply]:
        raise SettingsError(errors[0])
    return [reply for reply in replies if not reply.keys() & {"progress", "done"}]


def _page(setup: Data, files: dict[str, bytes]) -> str:
    # With no "<" in the data, no name can close its <script> element.
    setup_text = json.dumps(setup, separators=(",", ":")).replace("<", "\\u003c")
    return page.html(
        entries=["../standalone/web/main.js"],
        styles=[read(_WEB, "web/heuristic.css")],
        policy=_POLICY,
        before=_DATA_BLOCK.format("setup", setup_text),
        after=_DATA_BLOCK.format("files", embedded_files.pack(files)),
    )
