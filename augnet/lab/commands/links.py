"""The command that opens a link, whose address holds a recipe and perhaps a pinned one.

The page packs them as JSON, with zlib, in URL-safe base64. A link is input like any other: only
the parts that are known come back, each checked. Nothing in it is executed.
"""

import base64
import json
import math
import zlib

from augnet.errors import InputError, LimitError
from augnet.lab.session import limits
from augnet.lab.session.changes import changes_of
from augnet.lab.session.job import CommandJob
from augnet.lab.session.method_form import CHOICES, NUMBERS
from augnet.lab.session.problem_table import problem_from_table, table_from_problem
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field


def open_link(session: Session, request: Data, job: CommandJob) -> None:
    """Send the recipe, the pinned recipe and the panels' notes that a "link" holds."""
    try:
        state = _unpack(field(request, "link", str))
        recipe = _checked(field(state, "recipe", dict))
        pinned = _checked(field(state, "pinned", dict)) if state.get("pinned") else None
        shared = field(state, "shared", dict) if state.get("shared") else None
        if len(json.dumps(shared, ensure_ascii=False)) > limits.MAX_SHARED_CHARACTERS:
            raise LimitError("It holds too much text.")
    except (InputError, LimitError) as error:
        raise InputError(f"This link cannot be opened. {error}") from None
    job.send(recipe=recipe, pinned=pinned, shared=shared)


def _unpack(text: str) -> Data:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), limits.MAX_LINK_BYTES)
        if unpacker.unconsumed_tail:
            raise LimitError("It is too large.")
        state: Data = json.loads(data, parse_constant=int, parse_float=_finite)
    except LimitError:
        raise
    except (ValueError, zlib.error, RecursionError):
        raise InputError("It is damaged, or was cut short.") from None
    return state


def _finite(text: str) -> float:
    if math.isinf(number := float(text)):
        raise ValueError(text)
    return number


def _checked(recipe: Data) -> Data:
    """Rebuild a recipe. The method's texts are left to `run`, which marks the bad ones."""
    problem = problem_from_table(field(recipe, "table", dict))
    method = field(recipe, "method", dict)
    return {
        "table": table_from_problem(problem),
        "method": {name: field(method, name, str)[:200] for name in (*CHOICES, *NUMBERS)},
        "changes": [change.to_data() for change in changes_of(recipe, problem.n)],
    }


COMMANDS = {"link": open_link}
