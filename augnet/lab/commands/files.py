"""Commands that bring a problem into the lab: an example, a file or pasted cells."""

import base64
import re
from pathlib import PureWindowsPath

from augnet import io
from augnet.errors import AugnetError, InputError
from augnet.explain.labels.titles import heuristic_name
from augnet.lab.session import limits
from augnet.lab.session.job import CommandJob
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field
from augnet.problem.examples import EXAMPLES, example

_MOST_PROBLEMS = 50  # of one file


def open_example(session: Session, request: Data, job: CommandJob) -> None:
    """Send the table of a built-in example, and what it teaches."""
    table = table_from_problem(example(name := field(request, "name", str)))
    lesson = EXAMPLES[name]
    method = re.findall(r"--(?:heuristic|strategy) (?!none)(\w+)", lesson.command)
    advice = [f"To see that, choose {heuristic_name(name)} under Method." for name in method]
    job.send(tables=[table], notes=[" ".join([lesson.teaches, *advice])])


def read_file(session: Session, request: Data, job: CommandJob) -> None:
    """A file's content, or pasted cells. The name is only a label."""
    name = PureWindowsPath(field(request, "name", str)).name[:100] or "problem"
    try:
        content = base64.b64decode(field(request, "content", str), validate=True)
    except ValueError:
        raise InputError(f"{name} did not arrive whole. Try it again.") from None
    limits.check_upload(len(content))
    try:
        entries = io.parse(content, name, io.ReadOptions())
    except AugnetError as error:
        where = " Options go on the command line: augnet lab FILE --OPTION."
        raise InputError(f"{error}{where * (' --' in str(error))}") from None
    notes = [note for entry in entries[:_MOST_PROBLEMS] for note in entry.notes]
    if len(entries) > _MOST_PROBLEMS:
        notes.append(f"Of its {len(entries):,} problems, the first {_MOST_PROBLEMS} are here.")
    tables = [table_from_problem(entry.problem) for entry in entries[:_MOST_PROBLEMS]]
    job.send(tables=tables, notes=list(dict.fromkeys(notes)))


COMMANDS = {"example": open_example, "read": read_file}
