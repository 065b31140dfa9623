"""Execute the lab's commands: plain data in, plain data out, with no thread and no HTTP.

A request is ``{"do": NAME, ...}``. Its replies end with ``{"done": True}``, which follows an
``{"error": ...}`` if the command failed.
"""

import json
import logging
import math
import pkgutil
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Generic, TypeVar

from augnet.errors import AugnetError, InputError, unknown
from augnet.lab import commands
from augnet.lab.config import LabConfig
from augnet.lab.session.job import CancelledError, CommandJob, Reply
from augnet.lab.session.recipe import LabRun, RunInProgress, check_recipe
from augnet.lab.session.validation import Data, FieldError, field
from augnet.problem import Problem
from augnet.problem.optimum import Optimum, prove

if TYPE_CHECKING:
    from augnet.bench.seed_sweep import SeedSweep

_CACHE_SIZE = 8
_MOST_FAULTS = 500
_REPORT_SECONDS = 0.1
Key = TypeVar("Key")
Value = TypeVar("Value")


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
        self._runs = _RecentCache[tuple[str, float], LabRun]()
        self._searches = _RecentCache[str, RunInProgress]()
        self.sweeps: _RecentCache[str, SeedSweep] = _RecentCache()  # kept between their slices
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

    def advance(self, recipe: Data, job: CommandJob, seconds: float) -> LabRun | float:
        """Work on a recipe for about `seconds`. Return its run, or else the share that is done.

        A recipe with "stoppedAt" stands for its search as far as that share. The whole search can
        go on from there later.
        """
        config = self.config
        whole = {name: recipe.get(name) for name in ("table", "method", "changes")}
        share = field(recipe, "stoppedAt", float) if "stoppedAt" in recipe else math.inf
        key = json.dumps([whole, config.methods.revision], sort_keys=True)
        if config.earlier_run and whole == config.recipe:
            return config.earlier_run
        if run := self._runs.get((key, share)):
            return run
        progress = self._searches.get(key) or RunInProgress(check_recipe(whole, config.methods))
        self._searches.put(key, progress)
        deadline, search, is_time_up = time.monotonic() + seconds, progress.search, False
        while not search.finished and not (search.progress and search.progress >= share):
            job.check()
            if is_time_up:
                return search.progress
            try:
                progress.advance()
            except BaseException:
                self._searches.discard(key)  # a search cannot go on after a heuristic's error
                raise
            is_time_up = time.monotonic() >= deadline
        self._runs.put((key, share), run := progress.so_far())
        if search.finished:
            self._searches.discard(key)
        return run

    def run_of(self, recipe: Data, job: CommandJob) -> LabRun:
        """Return the run of a recipe, however long that takes."""
        report = job.progress("Running")
        while not isinstance(run := self.advance(recipe, job, _REPORT_SECONDS), LabRun):
            report(run)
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
    """Keeps the few values that were used last. Threads may share it."""

    def __init__(self) -> None:
        self._values, self._lock = OrderedDict[Key, Value](), threading.Lock()

    def get(self, key: Key) -> Value | None:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
            return self._values.get(key)

    def discard(self, key: Key) -> None:
        with self._lock:
            self._values.pop(key, None)

    def put(self, key: Key, value: Value) -> None:
        with self._lock:
            self._values[key] = value
            if len(self._values) > _CACHE_SIZE:
                self._values.popitem(last=False)
