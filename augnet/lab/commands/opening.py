"""Commands that bring work into the lab: an example, a file, a saved run or pasted cells."""

import base64
import re
from pathlib import PureWindowsPath

from augnet.base.typed_data import Data
from augnet.errors import InputError, LimitError
from augnet.explain.labels.titles import heuristic_name
from augnet.io import Caution, ReadError
from augnet.io.input_file import TooManyCellsError
from augnet.lab.config import LabConfig
from augnet.lab.session import limits
from augnet.lab.session.file_import import FileImport, too_large
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.session import Job
from augnet.problem.examples import EXAMPLES, example
from augnet.search.record import SearchRecord, looks_like_record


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
    if looks_like_record(data[:200]):
        _open_run(job, SearchRecord.from_bytes(data, name), name)
        return
    try:
        found = FileImport(data, name, choices or {})
    except TooManyCellsError:
        raise LimitError(too_large(name)) from None
    can_be_settled = isinstance(found.error, ReadError) and (found.sheet or found.remedies)
    if found.error and not (can_be_settled or has_dialog):
        raise found.error
    is_doubtful = any(isinstance(note, Caution) for note in found.notes)
    dialog = found.dialog() if has_dialog or found.error or is_doubtful else None
    facts = [getattr(note, "fact", note) for note in found.notes]  # without advice on flags
    job.send(tables=found.tables, notes=facts, dialog=dialog)


def _open_run(job: Job, record: SearchRecord, name: str) -> None:
    """Send the recipe that makes a saved trace or search again."""
    if record.header.settings.get("time_limit"):
        cause = "a search with a time limit, which cannot be run again"
        raise InputError(f"{name} holds {cause}. Open it as it is with: augnet lab {name}")
    saved = LabConfig(record, lesson=job.config.lesson)
    if record.stop_reason in (None, "interrupted"):
        saved.recipe["stoppedAfter"] = max(record.attempts, 1)
    note = f"{name} holds a run. It is made again here, from its problem, method and changes."
    job.send(recipe=saved.recipe, opensOnSearch=saved.opens_on_search, note=note)


COMMANDS = {"example": open_example, "read": read_file}
