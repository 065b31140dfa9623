"""Commands that bring work into the lab: an example, a file, pasted cells or a link."""

import base64
import json
import re
import zlib
from pathlib import PureWindowsPath

from augnet.base.typed_data import Data, entry
from augnet.errors import InputError, LimitError
from augnet.explain.labels.titles import heuristic_name
from augnet.io import Caution, ReadError
from augnet.io.input_file import TooManyCellsError
from augnet.lab.session import limits
from augnet.lab.session.file_import import FileImport, too_large
from augnet.lab.session.method_form import FIELDS
from augnet.lab.session.problem_table import problem_from_table, table_from_problem
from augnet.lab.session.recipe import change_data, changes_of
from augnet.lab.session.session import Job
from augnet.problem.examples import EXAMPLES, example


def open_example(job: Job, name: str) -> None:
    """Send the table of a built-in example, and what it teaches."""
    table, lesson = table_from_problem(example(name)), EXAMPLES[name]
    method = re.findall(r"--(?:heuristic|strategy) (?!none)(\w+)", lesson.command)
    advice = [f"To see that, choose {heuristic_name(name)} under Method." for name in method]
    job.send(tables=[table], notes=[" ".join([lesson.teaches, *advice])])


def read_file(job: Job, name: str, content: str, choices: Data | None = None) -> None:
    """Send the tables in a file's content, or in pasted cells. The name is only a label.

    A "dialog" comes along if the file is refused or doubtful, or if the request has the dialog's
    `choices`. A refusal that no choice could settle is an ordinary error.
    """
    name, has_dialog = PureWindowsPath(name).name[:100] or "problem", choices is not None
    try:
        data = base64.b64decode(content, validate=True)
    except ValueError:
        raise InputError(f"{name} did not arrive whole. Try it again.") from None
    if len(data) > limits.MAX_UPLOAD_BYTES:
        raise LimitError(f"The lab takes files of up to {limits.MAX_UPLOAD_BYTES // 2**20} MiB.")
    try:
        found = FileImport(data, name, choices or {})
    except TooManyCellsError:
        raise LimitError(too_large(name)) from None
    can_be_settled = isinstance(found.error, ReadError) and (found.sheet or found.remedies)
    if found.error and not (can_be_settled or has_dialog):
        raise found.error
    is_doubtful = any(isinstance(note, Caution) for note in found.notes)
    dialog = found.dialog() if has_dialog or found.error or is_doubtful else None
    job.send(tables=found.tables, notes=[note.fact for note in found.notes], dialog=dialog)


def open_link(job: Job, link: str) -> None:
    """Send the recipe, the pinned recipe and the panels' notes that a link holds.

    The page packs them as JSON, with zlib, in URL-safe base64. A link is input like any other:
    only the parts that are known come back, each checked. Nothing in it is executed.
    """
    try:
        state = _unpack(link)
        recipe = _checked(entry(state, "recipe", Data))
        pinned = _checked(entry(state, "pinned", Data)) if state.get("pinned") else None
        shared = entry(state, "shared", Data) if state.get("shared") else None
        if len(json.dumps(shared, ensure_ascii=False)) > limits.MAX_SHARED_CHARACTERS:
            raise LimitError("It holds too much text.")
    except (InputError, LimitError) as error:
        raise InputError(f"This link cannot be opened. {error}") from None
    job.send(recipe=recipe, pinned=pinned, shared=shared)


def _unpack(link: str) -> Data:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(link + "=="), limits.MAX_LINK_BYTES)
        json.dumps(state := json.loads(data), allow_nan=False)  # or the page could not read it
    except (ValueError, zlib.error, RecursionError):
        cause = "too large" if unpacker.unconsumed_tail else "damaged, or was cut short"
        raise InputError(f"It is {cause}.") from None
    return state if isinstance(state, dict) else {}


def _checked(recipe: Data) -> Data:
    """Rebuild a recipe. The method's texts are left to `run`, which marks the bad ones."""
    problem = problem_from_table(entry(recipe, "table", Data))
    method = entry(recipe, "method", Data)
    return {
        "table": table_from_problem(problem),
        "method": {name: entry(method, name, str, "")[:200] for name in FIELDS},
        "changes": [change_data(change, problem.n) for change in changes_of(recipe, problem.n)],
    }


COMMANDS = {"example": open_example, "read": read_file, "link": open_link}
