"""Run or open the whole search that a viewing command shows."""

from dataclasses import replace

from augnet.cli import sources, terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import SearchOptions
from augnet.errors import LimitError, SettingsError
from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.search import SearchRecord, Settings, check_record_size, record_of, solve
from augnet.search.tracing import check_trace_size


def search_of(
    found: Problem | SearchRecord, search: SearchOptions, settings: Settings | None = None
) -> SearchRecord:
    """Return a saved search, or run one: with `settings` if given, or else as `solve` does.

    A search too long to show is refused before it starts. Ctrl-C keeps what has run.
    """
    if not isinstance(found, Problem):
        return found
    settings = settings or Settings.from_options(**search.given())
    check_record_size(found, settings)
    return run_search(found, settings)


def run_search(problem: Problem, settings: Settings) -> SearchRecord:
    """Run a search of any length with a progress bar, and say so if Ctrl-C cut it short."""
    with terminal.progress(f"Running {problem.name}") as progress:
        result = solve(problem, settings, progress=progress)
    if result.stop_reason == StopReason.INTERRUPTED:
        terminal.print_note("Note: interrupted, so this is the search so far.")
    return result.record


def open_shown(
    source: str, reading: FileOptions, search: SearchOptions, best: bool, level: str | None
) -> SearchRecord:
    """Return a source's search, with its trace unless the level needs none or it is too long."""
    if best and level == "search":
        raise SettingsError("--best shows one epoch, and --level search all. Leave one out.")
    found = sources.open_viewed(source, reading, search, best)
    if level == "search" or not (best or isinstance(found, Problem)):
        return search_of(found, search)
    may_be_long = (search.epochs or search.restarts) and not (best or search.time_limit)
    if isinstance(found, Problem) and may_be_long:
        # Only running the search tells how many repeats it has, and that is far quicker untraced.
        settings = sources.viewing_settings(search)
        record = search_of(found, search, settings)
        if record.stop_reason == StopReason.INTERRUPTED or not _fits_a_trace(record, settings):
            return record
    return record_of(sources.trace_of(found, search, best))


def _fits_a_trace(record: SearchRecord, settings: Settings) -> bool:
    epochs = 2 * record.attempts  # a margin, since the size of a trace is only estimated
    try:
        for heuristic in settings.heuristics:
            check_trace_size(record.problem, replace(settings, heuristic=heuristic), epochs)
    except LimitError:
        return False
    return True
