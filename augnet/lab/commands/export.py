"""Commands behind the Keep panel: a run as files, as a command line and as Python."""

import base64
import os
import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

from augnet.base.argument_checks import check_choice
from augnet.base.typed_data import Data
from augnet.lab.config import LabConfig
from augnet.lab.session.method_form import CHOICES
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Job
from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.problem.examples import EXAMPLES
from augnet.view.player import play

# The end of the file's name, for each kind of download.
_ENDINGS = {kind: f".{kind}" for kind in ("html", "jsonl", "csv", "xlsx", "json")}
_ENDINGS["search"] = "-search.jsonl"
_UNSAID = {"strategy": "static", "reading": "tables"}  # every command's defaults


def file_name(problem: Problem, kind: str) -> str:
    """Return the problem's name, as far as it is safe in a file name and in a shell."""
    stem = re.sub(r"[^\w-]+", "-", problem.name).strip("-_")[:60] or "problem"
    if stem in EXAMPLES and EXAMPLES[stem].problem != problem:
        stem += "-edited"
    return stem + _ENDINGS[kind]


def send_file(job: Job, recipe: Data, kind: str) -> None:
    """Send the player, the search, the trace or the problem, just as the library saves them."""
    check_choice("download", kind, _ENDINGS)
    run = job.run_of(recipe)
    name = file_name(run.problem, kind)
    if kind == "html":
        content = play(run.record, job.optimum(run.problem), run.settings).html.encode()
    elif kind == "search":
        content = run.epochs.to_bytes()
    else:
        saved = run.whole_trace(job.progress("Tracing")) if kind == "jsonl" else run.problem
        with tempfile.TemporaryDirectory() as folder:
            saved.save(path := Path(folder, name))
            content = path.read_bytes()
    job.send(name=name, content=base64.b64encode(content).decode())


def send_snippets(job: Job, recipe: Data) -> None:
    """Send the command line and the Python that make a run again, each with what it needs first."""
    run, config = job.run_of(recipe), job.config
    problem, notes = run.problem, []
    if problem.name in EXAMPLES and EXAMPLES[problem.name].problem == problem:
        source, opener = problem.name, "example"
    elif config.path and config.problem == problem:
        source, opener = config.path, "load"
    else:
        source, opener = file_name(problem, "json"), "load"
        notes.append(f"First download the problem, as {source}.")
    if run.record.stop_reason in (None, StopReason.INTERRUPTED, StopReason.TIME_LIMIT):
        notes.append("The search on show was stopped early, and this runs its whole budget.")
    own = _own_classes(run)
    command = _command(run, config, own, source, " ".join(notes))
    if own:
        classes = " and ".join(own.values())
        notes.append(f"It needs your {classes}, made as you made it for the lab.")
    python = "\n".join(_python(run, own, f"augnet.{opener}({source!r})"))
    job.send(command=command, python={"text": python, "note": " ".join(notes)})


def _command(run: LabRun, config: LabConfig, own: dict[str, str], source: str, note: str) -> Data:
    is_traced = run.record.trace is not None
    flags = [] if is_traced else ["--level", "search"]
    # The command line named only the classes that the lab opened with.
    first = config.methods.first
    named = [role for role in config.spellings if run.options.get(role) == first.get(role)]
    if run.made or own.keys() - named:
        source = file_name(run.problem, "jsonl" if is_traced else "search")
        lacks = "make changes by hand" if run.made else "name a class that came from Python"
        note = f"A command cannot {lacks}, so this one replays the run. First download {source}."
    else:
        options = _stated_options(run) | {role: config.spellings[role] for role in own}
        for name, value in options.items():
            flags += "--node" if name.endswith("_node") else f"--{name}", str(value)
    words = [*flags, "--", source] if source[0] == "-" else [source, *flags]
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return {"text": join(["augnet", "play", *words]), "note": note}


def _stated_options(run: LabRun) -> Data:
    return {name: value for name, value in run.options.items() if _UNSAID.get(name) != value}


def _own_classes(run: LabRun) -> dict[str, str]:
    """Return the names of the user's classes in this run, by the option that takes each."""
    chosen = {role: getattr(run.settings, role) for role in CHOICES}
    own = {role: type(one).__name__ for role, one in chosen.items() if not isinstance(one, str)}
    recorded = run.record.header.settings
    return own | {option: name for option, name in recorded.items() if option.endswith("_node")}


def _python(run: LabRun, own: dict[str, str], problem: str) -> Iterator[str]:
    options = {name: repr(value) for name, value in _stated_options(run).items()} | own
    yield "import augnet"
    if run.made:
        kinds = ", ".join(sorted({type(change.event).__name__ for change in run.made}))
        yield f"from augnet.network.events import {kinds}"
        yield "from augnet.search import TimedChange"
        yield from ("", "changes = [  # epoch, pass, node functions done in it, change")
        for k, t, step, event in run.made:
            values = [repr(getattr(event, f.name)) for f in fields(event) if not f.kw_only]
            yield f"    TimedChange({k}, {t}, {step}, {type(event).__name__}({', '.join(values)})),"
        yield "]"
        options["changes"] = "changes"
    arguments = ", ".join(f"{name}={text}" for name, text in options.items())
    yield from ("", f"problem = {problem}")
    if run.record.trace is None and not run.made:
        yield f"result = augnet.solve(problem, {arguments})"
    else:
        untraced = ", trace=False" if run.record.trace is None else ""
        yield f"run = augnet.Simulation(problem, {arguments}{untraced})"
        yield "result = run.run()"


COMMANDS = {"repeat": send_snippets, "download": send_file}
