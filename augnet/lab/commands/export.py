"""Keep a run: as files, as a command and as Python."""

import base64
import os
import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from augnet.base.argument_checks import check_choice
from augnet.lab.session.changes import RunPosition
from augnet.lab.session.config import ProblemFile
from augnet.lab.session.job import CommandJob
from augnet.lab.session.method_form import CHOICES, MethodForm
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field
from augnet.network import Control, NodeTypes
from augnet.problem import Problem
from augnet.problem.examples import EXAMPLES
from augnet.problem.optimum import Optimum
from augnet.view.player import play

KINDS = ("html", "jsonl", "csv", "xlsx", "json")


def file_name(problem: Problem, kind: str) -> str:
    """The problem's name, as far as it is safe in a file name and in a shell."""
    stem = re.sub(r"[^\w-]+", "-", problem.name).strip("-_")[:60] or "problem"
    is_edited = stem in EXAMPLES and EXAMPLES[stem].problem != problem
    return f"{stem}{'-edited' * is_edited}.{kind}"


def file_of(run: LabRun, kind: str, optimum: Optimum | None) -> bytes:
    """The player (html), the trace (jsonl) or the problem, just as the library saves them."""
    check_choice("download", kind, KINDS)
    if kind == "html":
        return play(run.trace, optimum, run.settings).html.encode()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, file_name(run.problem, kind))
        (run.trace if kind == "jsonl" else run.problem).save(path)
        return path.read_bytes()


def repeating(run: LabRun, methods: MethodForm, origin: ProblemFile | None) -> Data:
    """The command and the Python that make this run again, each with what it needs first."""
    problem = run.problem
    source, opening = file_name(problem, "json"), "load"
    first = f"First download the problem, as {source}."
    if problem.name in EXAMPLES and EXAMPLES[problem.name].problem == problem:
        source, opening, first = problem.name, "example", ""
    elif origin and origin.problem == problem:
        source, first = origin.path, ""
    python = {
        "text": "\n".join(_python(run, methods, f"augnet.{opening}({source!r})")),
        "note": " ".join(filter(None, [first, _own_classes(run, methods)])),
    }
    flags = _flags(run, methods)
    if run.made or flags is None:
        trace = file_name(problem, "jsonl")
        lacks = "make changes by hand" if run.made else "name a class that came from Python"
        note = f"A command cannot {lacks}, so this one replays the trace. First download {trace}."
        command = {"text": f"augnet play {trace}", "note": note}
    else:
        words = [*flags, "--", source] if source[0] == "-" else [source, *flags]
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        command = {"text": join(["augnet", "play", *words]), "note": first}
    return {"command": command, "python": python}


def _flags(run: LabRun, methods: MethodForm) -> list[str] | None:
    """None if the command line has no way to say it."""
    flags = []
    for name, value in _options(run):
        word = methods.spelling(name, value) if name in CHOICES else str(value)
        if word is None:
            return None
        flags += [f"--{name}", word]
    return flags if run.settings.node_types == NodeTypes() else None


def _options(run: LabRun) -> Iterator[tuple[str, str]]:
    usual = {"strategy": "static", "reading": "tables"}
    return ((name, value) for name, value in run.options.items() if usual.get(name) != value)


def _own(run: LabRun, methods: MethodForm) -> dict[str, str]:
    """The user's classes in this run, by the option that takes each."""
    roles = [role for role in ("heuristic", "strategy") if methods.is_own(role, run.options[role])]
    own = {role: type(getattr(run.settings, role)).__name__ for role in roles}
    return own | {key: name for key, name in run.trace.settings.items() if key.endswith("_node")}


def _own_classes(run: LabRun, methods: MethodForm) -> str:
    names = " and ".join(_own(run, methods).values())
    return names and f"It needs your {names}, made as you made it for the lab."


def _python(run: LabRun, methods: MethodForm, problem: str) -> Iterator[str]:
    options = {name: repr(value) for name, value in _options(run)} | _own(run, methods)
    yield from ("import augnet", "", f"problem = {problem}")
    yield f"run = augnet.Simulation(problem, {', '.join(map('='.join, options.items()))})"
    here, items = RunPosition(1), run.problem.n
    for change in run.made:
        there = change.at
        if there.k > here.k:
            yield f"while len(run.trace.epochs) < {there.k - 1}: run.run_epoch()"
            here = RunPosition(there.k)
        if there.t > here.t:
            yield _times(there.t - here.t, "run.run_pass()")
            here = RunPosition(there.k, there.t)
        if steps := there.steps(items) - here.steps(items):
            yield _times(steps, "run.step()")
        here, (method, arguments) = there, change.call()
        yield f"run.{method}({', '.join(map(repr, arguments))})"
        if change.edge == ("K", "I") and change.value == Control.NEXT_EPOCH:
            here = RunPosition(there.k + 1)
    yield "result = run.run()"


def _times(count: int, call: str) -> str:
    return call if count == 1 else f"for _ in range({count}): {call}"


def send_snippets(session: Session, request: Data, job: CommandJob) -> None:
    """Send the command line and the Python that repeat a run."""
    config = session.config
    job.send(**repeating(session.requested_run(request, job), config.methods, config.origin))


def send_file(session: Session, request: Data, job: CommandJob) -> None:
    """Send a file of the requested "kind", in base64."""
    run, kind = session.requested_run(request, job), field(request, "kind", str)
    optimum = session.optimum(run.problem, job) if kind == "html" else None
    content = base64.b64encode(file_of(run, kind, optimum)).decode()
    job.send(name=file_name(run.problem, kind), content=content)


COMMANDS = {"repeat": send_snippets, "download": send_file}
