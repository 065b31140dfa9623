"""Turn a command's SOURCE and its options into problems, a trace or the record of a search."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from augnet import io
from augnet.base import limits
from augnet.cli.option_groups import FileOptions, SearchOptions
from augnet.cli.terminal import print_note, progress
from augnet.errors import InputError, LimitError, SettingsError
from augnet.io.formats import with_capacities
from augnet.learning.elite import ROUND
from augnet.problem import Problem
from augnet.problem.examples import EXAMPLES
from augnet.search import Result, SearchRecord, Settings, check_record_size, record_of, solve
from augnet.search.record import looks_like_record
from augnet.search.simulation import Simulation, run_to_end
from augnet.search.size_limits import check_trace_size
from augnet.trace import Trace

VIEWING_EPOCHS = 3
VIEWING_EVOLVE_EPOCHS = 40


def open_problems(source: str, reading: FileOptions) -> list[io.Entry]:
    """Return the problems in a source. Of a saved run, that is the problem that it ran."""
    found = _open(source, reading)
    return found if isinstance(found, list) else [io.Entry(found.problem, _kind(found))]


def open_viewed(
    source: str, reading: FileOptions, search: SearchOptions, best: bool = False
) -> Problem | SearchRecord:
    """Return the one problem, or the saved trace or search, that a viewing command works on."""
    found = _open(source, reading)
    if isinstance(found, SearchRecord):
        given = [name for name, value in asdict(search).items() if value is not None]
        why = f"{source} is a saved {_kind(found)}, and is shown as it was recorded"
        _refuse(["best"] if best and found.trace is not None else given, why)
        return found
    if len(found) > 1:
        print_note(f"Note: this is the first of {len(found)} problems. --index picks another.")
    tell_notes(found[:1])
    return found[0].problem


def open_shown(
    source: str, reading: FileOptions, search: SearchOptions, best: bool, level: str | None
) -> SearchRecord:
    """Return a source's search, with its trace unless the level needs none or it is too long."""
    if best and level == "search":
        raise SettingsError("--best shows one epoch, and --level search all. Leave one out.")
    found = open_viewed(source, reading, search, best)
    if level == "search" or (isinstance(found, SearchRecord) and not best):
        return search_of(found, search)
    if (search.epochs or search.restarts or search.attempts) and not (best or search.time_limit):
        # Only running the search tells how many repeats it has, and that is far quicker untraced.
        record = search_of(found, search, settings := viewing_settings(search))
        try:  # with a margin, since the size of a trace is only estimated
            _check_traces(record.problem, settings, 2 * record.attempts)
        except LimitError:
            return record
        if record.stop_reason == "interrupted":
            return record
    return record_of(trace_of(found, search, best))


def tell_notes(entries: list[io.Entry]) -> None:
    """Say what the reader assumed or left out, each thing once."""
    for note in dict.fromkeys(note for entry in entries for note in entry.notes):
        print_note(f"Note: {note}")


def viewing_settings(search: SearchOptions, epochs: int = VIEWING_EPOCHS) -> Settings:
    """Return the settings for one short run with KMW, unless the options say otherwise."""
    defaults: dict[str, Any] = {"heuristic": "kmw", "epochs": epochs, "restarts": 0}
    if search.strategy == "evolve":
        defaults = {"epochs": VIEWING_EVOLVE_EPOCHS, "restarts": 0}
    elif search.attempts:
        defaults = {"heuristic": "kmw"}
    elif search.strategy == "elite" and not search.epochs:  # long enough to show it learn
        defaults = {"heuristic": "kmw", "attempts": max(epochs, ROUND + 1)}
    return Settings.from_options(**defaults | search.given())


def trace_of(found: Problem | SearchRecord, search: SearchOptions, best: bool) -> Trace:
    """Return a saved trace, the trace of a short run, or else that of a search's best epoch."""
    if isinstance(found, SearchRecord):
        return _best_epoch(found) if found.trace is None else found.trace
    if best:
        _check_traces(found, settings := Settings.from_options(**search.given()), epochs=1)
        return run_search(found, settings).trace_epoch()
    if not (settings := viewing_settings(search)).time_limit:
        check_trace_size(found, settings, settings.total_budget)
    with progress(f"Running {found.name}") as update:
        return run_to_end(Simulation(found, settings), update).trace


def search_of(
    found: Problem | SearchRecord, search: SearchOptions, settings: Settings | None = None
) -> SearchRecord:
    """Return a saved search, or run one that is not too long to show: by default as solve does."""
    if isinstance(found, SearchRecord):
        return found
    settings = settings or Settings.from_options(**search.given())
    check_record_size(found, settings)
    return run_search(found, settings).record


def run_search(problem: Problem, settings: Settings) -> Result:
    """Run a search of any length with a progress bar, and say so if Ctrl-C cut it short."""
    with progress(f"Running {problem.name}") as update:
        result = solve(problem, settings, progress=update)
    if result.stop_reason == "interrupted":
        print_note("Note: interrupted, so this is the search so far.")
    return result


def _open(source: str, reading: FileOptions) -> list[io.Entry] | SearchRecord:
    """Return the problems in a source (only one with --index), or the run that it holds."""
    options, given = reading.read_options(), [name for name, on in vars(reading).items() if on]
    if source in EXAMPLES and not Path(source).is_file():
        unusable = [name for name in given if name != "capacity"]
        _refuse(unusable, f"{source} is an example, not a file")
        entries = [with_capacities(io.Entry(EXAMPLES[source].problem, "built-in"), options)]
    else:
        label, data = "standard input" if source == "-" else source, _read(source)
        if looks_like_record(data[:200]):
            _refuse(given, f"{label} holds one problem, as it was run")
            return SearchRecord.from_bytes(data, label)
        entries = io.parse(data, label, options)
    return entries if reading.index is None else [io.pick(entries, reading.index, source)]


def _read(source: str) -> bytes:
    if source.isalpha() and len(source) < 100 and not Path(source).exists():
        raise InputError(
            f"There is no file or example called {source}. The examples are: {', '.join(EXAMPLES)}."
        )
    return io.read_bytes(source, limits.MAX_TRACE_BYTES if source.endswith(".jsonl") else None)


def _best_epoch(record: SearchRecord) -> Trace:
    """Replay the best epoch of a saved search, and say that this is only a part of it."""
    if record.best_epoch is None:
        raise InputError("This search was stopped before its first epoch ended.")
    print_note(f"Note: this is epoch {record.best_epoch:,}, the best of the saved search.")
    return record.replay(record.best_epoch)


def _check_traces(problem: Problem, settings: Settings, epochs: int) -> None:
    for heuristic in settings.heuristics:
        check_trace_size(problem, replace(settings, heuristic=heuristic), epochs)


def _kind(saved: SearchRecord) -> str:
    return "search" if saved.trace is None else "trace"


def _refuse(options: list[str], why: str) -> None:
    if options:
        raise SettingsError(f"{why}. Leave out --{options[0].replace('_', '-')}.")
