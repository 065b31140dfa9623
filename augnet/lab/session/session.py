"""The lab's commands, as plain data in and out. It knows nothing of HTTP or of widgets.

A command is {"do": NAME, "id": NUMBER, ...}. Its replies end with {"done": True}, after an
{"error": ...} if it failed. A newer command cancels an older one of the same name, and `run`
cancels all that it outdates.
"""

import base64
import json
import logging
import re
import threading
from collections import OrderedDict
from collections.abc import Callable
from pathlib import PureWindowsPath

from augnet import io
from augnet.errors import AugnetError, InputError, unknown
from augnet.explain.labels.titles import heuristic_name
from augnet.explain.storyboard import Story
from augnet.lab.commands import compare, export, weights
from augnet.lab.commands.run import Painter, weight_map
from augnet.lab.session import limits
from augnet.lab.session.changes import place_of
from augnet.lab.session.config import LabConfig
from augnet.lab.session.job import CancelledError, CommandJob, Reply
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.recipe import LabRun, run_recipe
from augnet.lab.session.validation import Data, FieldError, field, listed
from augnet.problem.examples import EXAMPLES, example

_RUNS_KEPT = 3  # the one on show, the pinned one, and one more
_MOST_PROBLEMS = 50  # of one file
_MOST_FAULTS = 500
_MOST_PAGES = 8
_AFTERTHOUGHTS = ("details", "map", "marks")
_CANCELS = {
    "run": ("run", *_AFTERTHOUGHTS),
    "stop": ("run", *_AFTERTHOUGHTS, "compare", "reveal", "download", "read"),
}


class Session:
    """Serves one page. Each command works in a thread of its own."""

    def __init__(self, opening: LabConfig) -> None:
        self._opening, self._painter = opening, Painter(opening.prove)
        self._lock = threading.Lock()
        self._jobs: dict[str, CommandJob] = {}
        self._runs: OrderedDict[str, LabRun] = OrderedDict()
        self._commands: dict[str, Callable[[Data, CommandJob], None]] = {
            name.removeprefix("_do_"): getattr(self, name)
            for name in dir(self)
            if name.startswith("_do_")
        }

    def submit(self, command: object, reply: Reply) -> CommandJob:
        """Begin a command, and return at once."""
        command = command if isinstance(command, dict) else {}
        name, number = str(command.get("do")), command.get("id")
        job = CommandJob(reply, number if isinstance(number, int) else 0)
        with self._lock:
            # Commands may overtake one another on their way, so their numbers say which is newer.
            for outdated in _CANCELS.get(name, (name,)):
                if (other := self._jobs.get(outdated)) and other.number <= job.number:
                    other.cancel()
            if name in self._jobs and self._jobs[name].number > job.number:
                job.cancel()
            elif name in self._commands:
                self._jobs[name] = job
        arguments = name, command, job, reply
        threading.Thread(target=self._work, args=arguments, name="augnet lab", daemon=True).start()
        return job

    def close(self) -> None:
        """Cancel all work, and forget every run."""
        with self._lock:
            for job in self._jobs.values():
                job.cancel()
            self._runs.clear()

    def run_of(self, recipe: Data, job: CommandJob) -> LabRun:
        """What comes of a recipe. The latest few are remembered."""
        key = json.dumps(recipe, sort_keys=True)
        run = self._runs.get(key) or run_recipe(
            recipe, self._opening.methods, job.progress("Running")
        )
        with self._lock:
            self._runs[key] = run
            self._runs.move_to_end(key)
            if len(self._runs) > _RUNS_KEPT:
                self._runs.popitem(last=False)
        return run

    def _work(self, name: str, command: Data, job: CommandJob, reply: Reply) -> None:
        try:
            if name not in self._commands:
                raise InputError(unknown("command", name[:40], self._commands))
            self._commands[name](command, job)
        except CancelledError:
            pass
        except AugnetError as error:
            faults = error.faults[:_MOST_FAULTS] if isinstance(error, FieldError) else []
            reply({"error": str(error), "faults": dict(faults)})
        except (Exception, SystemExit) as error:
            logging.getLogger("augnet").exception("The lab failed at %s.", name)
            reply({"error": f"augnet failed here ({type(error).__name__}). Undo goes back."})
        reply({"done": True})

    def _run(self, command: Data, job: CommandJob, key: str = "recipe") -> LabRun:
        return self.run_of(field(command, key, dict), job)

    def _do_hello(self, command: Data, job: CommandJob) -> None:
        job.send(**self._opening.greeting())

    def _do_ping(self, command: Data, job: CommandJob) -> None:
        """Only shows that Python is still there."""

    def _do_stop(self, command: Data, job: CommandJob) -> None:
        """`submit` has done all there is to do."""

    def _do_example(self, command: Data, job: CommandJob) -> None:
        table = table_from_problem(example(name := field(command, "name", str)))
        lesson = EXAMPLES[name]
        method = re.findall(r"--(?:heuristic|strategy) (?!none)(\w+)", lesson.command)
        advice = [f"To see that, choose {heuristic_name(name)} under Method." for name in method]
        job.send(tables=[table], notes=[" ".join([lesson.teaches, *advice])])

    def _do_read(self, command: Data, job: CommandJob) -> None:
        """A file's content, or pasted cells. The name is only a label."""
        name = PureWindowsPath(field(command, "name", str)).name[:100] or "problem"
        try:
            content = base64.b64decode(field(command, "content", str), validate=True)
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

    def _do_run(self, command: Data, job: CommandJob) -> None:
        """With "at", the controls of that place come along, so that a drag is one round trip."""
        run = self._run(command, job)
        controls = weights.controls(run, place_of(command)) if command.get("at") else None
        job.send(**self._painter.picture(run, command, job), controls=controls)

    def _do_details(self, command: Data, job: CommandJob) -> None:
        self._painter.details(self._run(command, job), job)

    def _do_map(self, command: Data, job: CommandJob) -> None:
        job.send(map=weight_map(self._run(command, job), command, job.check))

    def _do_controls(self, command: Data, job: CommandJob) -> None:
        run = self._run(command, job)
        if "at" in command:
            at = place_of(command)
        else:
            stop = field(command, "kind", str), field(command, "phase", int)
            at = weights.place_of_stop(run.trace, *stop)
        job.send(controls=weights.controls(run, at))

    def _do_marks(self, command: Data, job: CommandJob) -> None:
        first = listed(command, "first", int)
        compare.send_marks(self._run(command, job), place_of(command), first, job)

    def _do_compare(self, command: Data, job: CommandJob) -> None:
        runs = self._run(command, job, "pinned"), self._run(command, job)
        job.send(**compare.comparison(*runs, self._opening.methods))

    def _do_pack(self, command: Data, job: CommandJob) -> None:
        job.send(**compare.by_hand(self._run(command, job), listed(command, "packed", int)))

    def _do_reveal(self, command: Data, job: CommandJob) -> None:
        unaided: Data = field(command, "recipe", dict) | {"changes": []}
        plain = unaided | {"method": field(unaided, "method", dict) | {"strategy": "none"}}
        run = self.run_of(unaided, job)
        story = Story(run.trace, self._painter.optimum(run.problem, job))
        greedy = compare.greedy_epoch(story)
        # `evolve` or a user's rule may begin elsewhere, and then its heuristic is run alone.
        greedy = greedy or Story(self.run_of(plain, job).trace, prove=False).best
        job.send(**compare.contest(listed(command, "packed", int), greedy, story))

    def _do_repeat(self, command: Data, job: CommandJob) -> None:
        opening = self._opening
        job.send(**export.repeating(self._run(command, job), opening.methods, opening.origin))

    def _do_download(self, command: Data, job: CommandJob) -> None:
        run, kind = self._run(command, job), field(command, "kind", str)
        optimum = self._painter.optimum(run.problem, job) if kind == "html" else None
        content = base64.b64encode(export.file_of(run, kind, optimum)).decode()
        job.send(name=export.file_name(run.problem, kind), content=content)


class Sessions(OrderedDict[str, Session]):
    """By the name of each page. One that is forgotten loses only what it can make again."""

    def __init__(self, opening: LabConfig) -> None:
        super().__init__()
        self._opening = opening

    def of(self, page: str) -> Session:
        """A page's own. A reloaded page leaves its old one behind, so only the latest are kept."""
        self[page] = self.pop(page) if page in self else Session(self._opening)
        if len(self) > _MOST_PAGES:
            self.popitem(last=False)
        return self[page]

    def close(self) -> None:
        """Cancel the work of all."""
        for session in list(self.values()):
            session.close()
