"""Execute the lab's commands: plain data in, plain data out, with no thread and no HTTP.

A request is ``{"do": NAME, ...}``. Its replies end with ``{"done": True}``, which follows an
``{"error": ...}`` if the command failed.
"""

import json
import logging
import pkgutil
import threading
from collections import OrderedDict
from collections.abc import Callable
from importlib import import_module
from typing import Generic, TypeVar

from augnet.errors import AugnetError, InputError, unknown
from augnet.lab import commands
from augnet.lab.session.config import LabConfig
from augnet.lab.session.job import CancelledError, CommandJob, Reply
from augnet.lab.session.recipe import LabRun, run_recipe
from augnet.lab.session.validation import Data, FieldError, field
from augnet.problem import Problem
from augnet.problem.optimum import Optimum, prove

_CACHE_SIZE = 8
_MOST_FAULTS = 500
Key, Value = TypeVar("Key"), TypeVar("Value")


class Session:
    """The state behind one lab: its configuration, and caches of recent runs and optima.

    It holds nothing that it cannot compute again, so all the lab's pages can share it.

    Parameters
    ----------
    config
        What the lab opens with, and what it offers.
    """

    def __init__(self, config: LabConfig) -> None:
        self.config, self.commands = config, _find_commands()
        self._runs = _RecentCache[str, LabRun]()
        self._optima = _RecentCache[Problem, list[Optimum | None]]()

    def execute(self, request: Data, reply: Reply, job: CommandJob | None = None) -> None:
        """Execute one command in the calling thread. A failure is a reply, never an exception.

        Parameters
        ----------
        request
            The command's name under "do", and its arguments.
        reply
            Is called with each reply.
        job
            Lets another thread cancel the command. By default nothing can.
        """
        name = str(request.get("do"))
        try:
            if name not in self.commands:
                raise InputError(unknown("command", name[:40], self.commands))
            self.commands[name](self, request, job or CommandJob(reply))
        except CancelledError:
            pass
        except AugnetError as error:
            faults = error.faults[:_MOST_FAULTS] if isinstance(error, FieldError) else []
            reply({"error": str(error), "faults": dict(faults)})
        except (Exception, SystemExit) as error:
            logging.getLogger("augnet").exception("The lab failed at %s.", name)
            reply({"error": f"augnet failed here ({type(error).__name__}). Undo goes back."})
        reply({"done": True})

    def run_of(self, recipe: Data, job: CommandJob) -> LabRun:
        """Return the run that a recipe describes, from the cache if it is there."""
        methods = self.config.methods
        key = json.dumps([recipe, methods.revision], sort_keys=True)
        run = self._runs.get(key) or run_recipe(recipe, methods, job.progress("Running"))
        self._runs.put(key, run)
        return run

    def requested_run(self, request: Data, job: CommandJob) -> LabRun:
        """Return the run of the recipe that a request carries under "recipe"."""
        return self.run_of(field(request, "recipe", dict), job)

    def optimum(self, problem: Problem, job: CommandJob) -> Optimum | None:
        """Return the optimum, or None if it is not wanted or not proven in time."""
        if self.config.prove is False:
            return None
        if not (found := self._optima.get(problem)):
            seconds = None if self.config.prove is True else self.config.prove
            found = [prove(problem, seconds, stop=job.is_cancelled)]
            job.check()
        self._optima.put(problem, found)
        return found[0]


def _find_commands() -> dict[str, Callable[[Session, Data, CommandJob], None]]:
    """Import every module in `augnet.lab.commands`, and return all their commands by name."""
    modules = pkgutil.iter_modules(commands.__path__, f"{commands.__name__}.")
    topics = [import_module(module.name).COMMANDS for module in modules]
    return {name: command for topic in topics for name, command in topic.items()}


class _RecentCache(Generic[Key, Value]):
    """Keeps the few values that were stored last. Threads may share it."""

    def __init__(self) -> None:
        self._values, self._lock = OrderedDict[Key, Value](), threading.Lock()

    def get(self, key: Key) -> Value | None:
        return self._values.get(key)

    def put(self, key: Key, value: Value) -> None:
        with self._lock:
            self._values[key] = value
            self._values.move_to_end(key)
            if len(self._values) > _CACHE_SIZE:
                self._values.popitem(last=False)
