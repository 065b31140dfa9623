"""Turn a command's SOURCE and its options into problems, settings or a trace."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from augnet import io
from augnet.base import limits
from augnet.base.atomic_files import check_writable
from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import SearchOptions
from augnet.errors import InputError, OutputError, SettingsError
from augnet.io.reader import with_capacities
from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.problem.examples import EXAMPLES
from augnet.search import Settings, solve
from augnet.search.record import SearchRecord, looks_like_search
from augnet.search.tracing import check_trace_size, trace_search
from augnet.trace import Trace
from augnet.trace.storage import looks_like_trace

VIEWING_EPOCHS = 3
VIEWING_EVOLVE_EPOCHS = 40
_NEVER_EDITED = (".png", ".svg", ".pdf", ".gif", ".mp4", ".html", ".htm", ".jsonl")
_TAKEN = (*_NEVER_EDITED, ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".json", ".md", ".toml", ".py")


def check_output(
    output: Path | None, *sources: str, suffixes: tuple[str, ...] = (), overwrite: bool = False
) -> None:
    """Refuse, before any work, an output that cannot be written, is an input or may hold edits.

    If `suffixes` are given, the name must end in one of them.
    """
    if output is None:
        return
    check_writable(output, ["/dev/stdin" if source == "-" else source for source in sources])
    suffix = output.suffix.lower()
    if suffixes and suffix not in suffixes:
        raise SettingsError(f"Cannot write this as {output}. End it in {' or '.join(suffixes)}.")
    if output.exists() and not overwrite and suffix not in _NEVER_EDITED:
        raise OutputError(f"{output} exists. Give another name, or --overwrite to replace it.")


def check_problem_output(output: Path | None, format: str | None, overwrite: bool) -> str | None:
    """Check an output for problems, and return the format that is asked for, if any."""
    if output is None:
        return format
    format, suffix = io.output_format(output, format), output.suffix.lower()
    if suffix != f".{format}" and (format == "xlsx" or suffix in _TAKEN):
        raise SettingsError(f"{output} is no name for a {format} file. Change it, or --format.")
    check_output(output, overwrite=overwrite)
    return format


def open_source(source: str, reading: FileOptions) -> list[io.Entry] | SearchRecord:
    """Return the problems in a source (only one with --index), or the run that it holds."""
    options = reading.read_options()
    if source in EXAMPLES and not Path(source).is_file():
        _refuse_options(replace(reading, capacity=None), f"{source} is an example, not a file")
        entries = [with_capacities(io.Entry(EXAMPLES[source].problem, "built-in"), options)]
    else:
        label = "standard input" if source == "-" else source
        data = _read(source)
        if looks_like_search(data[:200]) or looks_like_trace(data[:200]):
            _refuse_options(reading, f"{label} holds one problem, as it was run")
            return SearchRecord.from_bytes(data, label)
        entries = io.parse(data, label, options)
    return entries if reading.index is None else [io.pick(entries, reading.index, source)]


def open_problems(source: str, reading: FileOptions) -> list[io.Entry]:
    """Return the problems in a source. Of a saved run, that is the problem that it ran."""
    found = open_source(source, reading)
    if isinstance(found, list):
        return found
    return [io.Entry(found.problem, _kind(found))]


def open_viewed(
    source: str, reading: FileOptions, search: SearchOptions, best: bool = False
) -> Problem | SearchRecord:
    """Return the one problem, saved trace or saved search that a viewing command works on."""
    found = open_source(source, reading)
    if not isinstance(found, list):
        if flags := [*(["best"] if best and found.trace is not None else []), *search.given()]:
            raise SettingsError(
                f"{source} is a saved {_kind(found)}, and is shown as it was "
                f"recorded. Leave out --{flags[0].replace('_', '-')}."
            )
        return found
    if len(found) > 1:
        terminal.print_note(
            f"Note: this is the first of {len(found)} problems. --index picks another."
        )
    tell_notes(found[:1])
    return found[0].problem


def tell_notes(entries: list[io.Entry]) -> None:
    """Say what the reader assumed or left out, each thing once."""
    for note in dict.fromkeys(note for entry in entries for note in entry.notes):
        terminal.print_note(f"Note: {note}")


def viewing_settings(search: SearchOptions, epochs: int = VIEWING_EPOCHS) -> Settings:
    """Return the settings for one short run with KMW, unless the options say otherwise."""
    defaults: dict[str, Any] = {"heuristic": "kmw", "epochs": epochs, "restarts": 0}
    if search.strategy == "evolve":
        defaults = {"epochs": VIEWING_EVOLVE_EPOCHS, "restarts": 0}
    return Settings.from_options(**defaults | search.given())


def trace_of(found: Problem | SearchRecord, search: SearchOptions, best: bool) -> Trace:
    """Return a saved trace, the trace of a short run, or with `best` a search's best epoch."""
    if not isinstance(found, Problem):
        return _best_epoch(found) if found.trace is None else found.trace
    settings = Settings.from_options(**search.given()) if best else viewing_settings(search)
    with terminal.progress(f"Running {found.name}") as progress:
        if not best:
            return trace_search(found, settings, progress)
        for heuristic in settings.heuristics:
            check_trace_size(found, replace(settings, heuristic=heuristic), epochs=1)
        result = solve(found, settings, progress=progress)
        if result.stop_reason == StopReason.INTERRUPTED:
            terminal.print_note("Note: interrupted, so this is the best epoch so far.")
        return result.trace_epoch()


def _kind(saved: SearchRecord) -> str:
    return "search" if saved.trace is None else "trace"


def _best_epoch(record: SearchRecord) -> Trace:
    """Replay the best epoch of a saved search, and say that this is only a part of it."""
    if record.best_epoch is None:
        raise InputError("This search was stopped before its first epoch ended.")
    terminal.print_note(f"Note: this is epoch {record.best_epoch:,}, the best of the saved search.")
    return record.replay(record.best_epoch)


def _read(source: str) -> bytes:
    if source != "-" and source.isalpha() and len(source) < 100 and not Path(source).exists():
        raise InputError(
            f"There is no file or example called {source}. The examples are: {', '.join(EXAMPLES)}."
        )
    return io.read_bytes(source, limits.MAX_TRACE_BYTES if source.endswith(".jsonl") else None)


def _refuse_options(reading: FileOptions, why: str) -> None:
    """Refuse every option that says how to read a file, since none could be followed."""
    for name, value in vars(reading).items():
        if value:
            raise SettingsError(f"{why}. Leave out --{name.replace('_', '-')}.")
