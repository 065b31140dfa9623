"""The commands that the lab's page can send, one module for each topic.

To add a topic, add a module here with a dictionary `COMMANDS` from each command's name to a
function of the session, the request and the job.
"""

import pkgutil
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from augnet.lab.session.job import CommandJob
from augnet.lab.session.validation import Data

if TYPE_CHECKING:
    from augnet.lab.session.session import Session

LabCommand = Callable[["Session", Data, CommandJob], None]


def load_commands() -> dict[str, LabCommand]:
    """Import every module of this package, and return all their commands by name."""
    topics = (import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__))
    return {name: command for topic in topics for name, command in topic.COMMANDS.items()}
