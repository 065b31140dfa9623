"""Execute the lab's commands: plain data in, plain data out, with no HTTP.

A request is ``{"do": NAME, ...}``. Its replies end with ``{"done": True}``, which follows an
``{"error": ...}`` if the command failed.
"""

import json
import logging
import math
import pkgutil
import time
from collections.abc import Callable
from functools import lru_cache
from importlib import import_module
from typing import TypeVar, cast
from weakref import WeakKeyDictionary

from augnet.base.argument_checks import check_choice
from augnet.base.typed_data import Data, call_with, entry
from augnet.errors import AugnetError
from augnet.lab import commands
from augnet.lab.config import LabConfig
from augnet.lab.session.problem_table import FieldError
from augnet.lab.session.recipe import LabRun, LabSearch, Progress
from augnet.problem import Problem
from augnet.problem.optimum import Optimum, prove

_KEPT = 12  # searches and sweeps
_MOST_FAULTS = 500
_QUIET_SECONDS = 0.25  # work that takes less shows no progress
Reply = Callable[[Data], None]
Value = TypeVar("Value")


class Session:
    """A function from a recipe to its run, with caches. All the pages of a lab share one."""

    def __init__(self, config: LabConfig) -> None:
        self.config = config
        self.commands: dict[str, Callable[..., None]] = {}
        for module in pkgutil.iter_modules(commands.__path__, f"{commands.__name__}."):
            self.commands |= import_module(module.name).COMMANDS
        self._kept = lru_cache(_KEPT)(lambda make, key: make(*json.loads(key), config.methods))
        self.optima: WeakKeyDictionary[Problem, Optimum | None] = WeakKeyDictionary()
        self.findings: Data = {}  # the searches of all sweeps, which often share a control

    def execute(self, request: Data, reply: Reply) -> None:
        """Execute one command in the calling thread, where nothing can cancel it."""
        Job(self, reply).execute(request)

    def kept(self, make: Callable[..., Value], *data: object) -> Value:
        """Return `make(*data, methods)`, which is made once for equal plain data."""
        return cast("Value", self._kept(make, json.dumps(data, sort_keys=True)))

    def advance(self, recipe: Data, progress: Progress, seconds: float) -> LabRun | Data:
        """Work on a recipe for about `seconds`. Return its run, or else how far it has come.

        A recipe with "stoppedAfter" stands for its search up to that epoch.
        """
        whole = {name: recipe.get(name) for name in ("table", "method", "changes")}
        if self.config.earlier_run and whole == self.config.recipe:
            return self.config.earlier_run
        last = entry(recipe, "stoppedAfter", float, "inf")
        return self.kept(LabSearch, whole).advance(last, progress, seconds)

    def run_of(self, recipe: Data, progress: Progress = lambda share: None) -> LabRun:
        """Return the run of a recipe, however long that takes."""
        return cast("LabRun", self.advance(recipe, progress, math.inf))


class CancelledError(Exception):
    """Unwinds work that nobody waits for any longer."""


class Job:
    """One command at work. `number` is the request's place among those of its page."""

    def __init__(self, session: Session, reply: Reply, number: int = 0) -> None:
        self.session, self.config, self.number = session, session.config, number
        self.is_cancelled = False  # another thread may set it, to end the work at its next `check`
        self._reply, self._last_report = reply, time.monotonic()

    def execute(self, request: Data) -> None:
        """Call a command with the request's entries. A failure is a reply, never an exception."""
        name = str(request.get("do"))[:40]
        try:
            check_choice("command", name, self.session.commands)
            call_with(self.session.commands[name], request, job=self)
        except CancelledError:
            pass
        except AugnetError as error:
            faults = list(error.faults.items()) if isinstance(error, FieldError) else []
            self._reply({"error": str(error), "faults": dict(faults[:_MOST_FAULTS])})
        except (Exception, SystemExit) as error:
            logging.getLogger("augnet").exception("The lab failed at %s.", name)
            self._reply({"error": f"augnet failed here ({type(error).__name__}). Undo goes back."})
        self._reply({"done": True})

    def check(self, _share: float = 0) -> None:
        """Raise `CancelledError` if the job was cancelled. It can serve as a progress function."""
        if self.is_cancelled:
            raise CancelledError

    def send(self, **message: object) -> None:
        """Send a reply, unless the job was cancelled."""
        self.check()
        self._reply(message)

    def progress(self, doing: str) -> Progress:
        """Return a function to call, as often as one likes, with the share that is done."""

        def report(share: float) -> None:
            self.check()
            if time.monotonic() - self._last_report > _QUIET_SECONDS:
                self._last_report = time.monotonic()
                self.send(progress={"doing": doing, "share": share})

        return report

    def run_of(self, recipe: Data) -> LabRun:
        """Return the run of a recipe, and report its progress meanwhile."""
        return self.session.run_of(recipe, self.progress("Running"))

    def optimum(self, problem: Problem) -> Optimum | None:
        """Return the optimum, or None if it is not wanted or not proven in time."""
        optima, wanted = self.session.optima, self.config.prove
        if wanted is not False and problem not in optima:
            seconds = None if wanted is True else wanted
            found = prove(problem, seconds, stop=lambda: self.is_cancelled)
            self.check()
            optima[problem] = found
        return optima.get(problem)
