"""The worker processes of a search with `jobs` above 1.

The main process is one of the jobs and never waits for a worker to start. Whatever goes wrong in
a worker, its runs go back on the agenda as they were, so the result is that of one job.
"""

import os
import pickle
import sys
import threading
import warnings
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial

from augnet.base.user_errors import is_augnet_code, is_library_file
from augnet.errors import AugnetWarning
from augnet.search import worker
from augnet.search.agenda import Agenda
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.process import Process, ProcessError
from augnet.search.turn import STRETCH_SECONDS, Turn

WORTH_STARTING = 1.0  # seconds of search; twice what a worker needs to get ready
WORTH_SHARING = 0.1  # with a worker that is ready
_RECALL_SECONDS = 5
# A thread insists on the interpreter only after waiting this long unbroken. Each NumPy call of the
# main thread breaks the wait, so with Python's 5 ms a worker's messages could lie for seconds.
_SWITCH_SECONDS = 1e-4

_idle: list[Process] = []  # left by earlier searches
_earlier_seconds = [0.0]  # their length: many short searches are worth a worker too
_pickling = threading.Lock()


def cores() -> int:
    """How many this process may use."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def end_idle_workers() -> None:
    """Forget earlier searches, as if the process had just begun."""
    _earlier_seconds[0] = 0.0
    while _idle:
        _idle.pop().end()


class Crew:
    """Each worker has a thread here, which only passes messages."""

    def __init__(self, agenda: Agenda, watch: Stopwatch) -> None:
        self._agenda, self._watch = agenda, watch
        self._problem, self._settings = agenda.tally.problem, agenda.tally.settings
        settings = self._settings
        self._vacancies = min(settings.jobs, cores(), settings.runs * len(settings.heuristics)) - 1
        parts = settings.heuristic, settings.strategy
        self._plug_ins = [p for p in parts if not (isinstance(p, str) or is_augnet_code(type(p)))]
        self._plug_ins_then = b""
        self._workers: list[tuple[Process, int]] = []
        self._begun, self._over = threading.Event(), threading.Event()
        self._troubles: list[str] = []
        self._switch_seconds_before: float | None = None

    def hire_if_worthwhile(self, seconds_left: float, engine: str) -> None:
        """Start workers, or call on those of earlier searches, if that much is left to do."""
        earlier = 0.0 if self._plug_ins else _earlier_seconds[0]
        if not self._vacancies or seconds_left < max(WORTH_SHARING, WORTH_STARTING - earlier):
            return
        count, self._vacancies = self._vacancies, 0
        if sys.getswitchinterval() > _SWITCH_SECONDS:
            self._switch_seconds_before = sys.getswitchinterval()
            sys.setswitchinterval(_SWITCH_SECONDS)
        try:
            settings = replace(self._settings, engine=engine)
            get_ready = self._pickled(partial(worker.get_ready, self._problem, settings))
            for _ in range(count):
                process = self._process()
                process.shift += 1
                self._workers.append((process, process.shift))
                if not self._plug_ins:  # with those, the order of the runs might matter
                    self._agenda.helpers.add(process)
                given = process, process.shift, get_ready
                threading.Thread(target=self._employ, args=given, daemon=True).start()
        except Exception as error:
            self._troubles.append(str(error))

    def attend(self) -> None:
        """Let the workers take runs. A user's class first has a stretch to set itself up."""
        if self._workers and not self._begun.is_set():
            if self._plug_ins:
                if not (self._agenda.progress or self._watch.seconds > WORTH_STARTING):
                    return
                with suppress(Exception):  # it will fail again when it is to be sent
                    self._plug_ins_then = self._pickled(self._plug_ins)
            self._begun.set()

    def mention_trouble(self) -> None:
        """For the end of a search: one that fails on a user's error needs no second word."""
        for cause in dict.fromkeys(self._troubles):
            note = f"A worker process could not do its share ({cause}), so the others did."
            warnings.warn(note, AugnetWarning, stacklevel=4)

    def recall(self) -> None:
        """Have the workers hand in their runs as they stand."""
        self._halt()
        self._agenda.await_workers(_RECALL_SECONDS)

    def dismiss(self) -> None:
        """A worker that has run a user's code ends here; the next search may find it changed."""
        if self._switch_seconds_before:
            sys.setswitchinterval(self._switch_seconds_before)
        self._halt()
        for process, _ in self._workers:
            if self._plug_ins:
                process.end()
            else:
                _idle.append(process)
        if self._settings.jobs > 1 and not self._plug_ins:
            _earlier_seconds[0] += self._watch.seconds

    def _halt(self) -> None:
        self._over.set()
        self._begun.set()
        for process, shift in self._workers:
            process.halt(shift)

    def _process(self) -> Process:
        with suppress(IndexError):
            while not self._plug_ins:
                if (process := _idle.pop()).usable:
                    return process
                process.end()
        return Process()

    def _employ(self, process: Process, shift: int, get_ready: bytes) -> None:
        turns: list[Turn] = []
        try:
            process.call(shift, get_ready)
            self._begun.wait()
            while not (self._over.is_set() or self._watch.alarm()):
                if self._plug_ins and self._pickled(self._plug_ins) != self._plug_ins_then:
                    raise ProcessError("your class changes something outside its own run")
                self._agenda.helpers.add(process)
                if turns := self._agenda.take_away():
                    self._send(turns, process, shift)
                    self._agenda.give_back(turns)
                    turns = []
                else:
                    self._over.wait(STRETCH_SECONDS)
        except Exception as error:
            if not self._over.is_set():
                self._troubles.append(str(error))
            self._agenda.helpers.discard(process)
            self._agenda.give_back(turns)

    def _send(self, turns: list[Turn], process: Process, shift: int) -> None:
        def hear(shares: list[float]) -> None:
            for turn, share in zip(turns, shares, strict=True):
                turn.share = share

        make = self._pickled(partial(worker.make, turns, self._watch.seconds))
        for turn, made in zip(turns, process.call(shift, make, hear), strict=False):
            turn.close(*made)

    def _pickled(self, thing: object) -> bytes:
        """The user's classes travel whole, with the variables that they use as those stand now."""
        if not self._plug_ins:
            return pickle.dumps(thing, pickle.HIGHEST_PROTOCOL)
        import cloudpickle  # type: ignore[import-untyped]

        modules = {sys.modules.get(type(plug_in).__module__) for plug_in in self._plug_ins}
        with _pickling, ExitStack() as stack:
            by_value = cloudpickle.list_registry_pickle_by_value()
            for module in modules:
                file = getattr(module, "__file__", None)
                if (
                    module
                    and file
                    and not is_library_file(file)
                    and module.__name__ not in by_value
                ):
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(cloudpickle.unregister_pickle_by_value, module)
            return bytes(cloudpickle.dumps(thing))
