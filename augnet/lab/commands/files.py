"""Commands that bring a problem into the lab: an example, a file or pasted cells."""

import base64
import re
from pathlib import PureWindowsPath

from augnet.errors import InputError, LimitError
from augnet.explain.labels import import_labels
from augnet.explain.labels.titles import heuristic_name
from augnet.io import ReadError
from augnet.io.input_file import TooManyCellsError
from augnet.lab.session import limits
from augnet.lab.session.file_import import FileImport
from augnet.lab.session.job import CommandJob
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field
from augnet.problem.examples import EXAMPLES, example


def open_example(session: Session, request: Data, job: CommandJob) -> None:
    """Send the table of a built-in example, and what it teaches."""
    table = table_from_problem(example(name := field(request, "name", str)))
    lesson = EXAMPLES[name]
    method = re.findall(r"--(?:heuristic|strategy) (?!none)(\w+)", lesson.command)
    advice = [import_labels.choose_method(heuristic_name(name)) for name in method]
    job.send(tables=[table], notes=[" ".join([lesson.teaches, *advice])])


def read_file(session: Session, request: Data, job: CommandJob) -> None:
    """Send the tables in a file's content, or in pasted cells. The name is only a label.

    A "dialog" comes along if the file is refused or doubtful, or if the request has the dialog's
    "choices". A refusal that no choice could settle is an ordinary error.
    """
    name = PureWindowsPath(field(request, "name", str)).name[:100] or "problem"
    try:
        content = base64.b64decode(field(request, "content", str), validate=True)
    except ValueError:
        raise InputError(import_labels.incomplete_upload(name)) from None
    limits.check_upload(len(content))
    has_dialog = "choices" in request
    try:
        found = FileImport.attempt(
            content, name, field(request, "choices", dict) if has_dialog else {}
        )
    except TooManyCellsError:
        what = import_labels.THE_PASTE if name == "pasted" else name
        raise LimitError(
            import_labels.too_large(what, limits.MAX_ITEMS, limits.MAX_RESOURCES)
        ) from None
    can_be_settled = isinstance(found.error, ReadError) and (found.sheet or found.remedies)
    if found.error and not (can_be_settled or has_dialog):
        raise found.error
    job.send(
        tables=found.tables,
        notes=[note.fact for note in found.notes],
        dialog=found.dialog() if has_dialog or found.error or found.is_doubtful else None,
    )


COMMANDS = {"example": open_example, "read": read_file}
