"""The commands for benchmarks: `bench`, `reproduce` and `download`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from augnet.base import choices, plugin_files
from augnet.base.argument_checks import check_whole
from augnet.base.number_format import counted
from augnet.cli import terminal
from augnet.cli.option_groups import FileOptions
from augnet.cli.options import HEURISTICS, STRATEGIES, Overwrite, choice, option, output_option
from augnet.cli.outputs import check_output
from augnet.cli.terminal import print_line, print_note, print_table, progress
from augnet.cli.termination import resumable
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from augnet.bench.summary import Summary
    from augnet.problem import Problem

Value = TypeVar("Value")
Many = list[str] | None


def bench(
    sources: Annotated[list[str], typer.Argument(metavar="SOURCE...", help="Files or examples.")],
    reading_options: FileOptions,
    output: Annotated[
        Path | None, output_option("Keep the rows in a .csv or .jsonl; the same command resumes.")
    ] = None,
    plot: Annotated[Path | None, option("Plot gap against time and size.", "PATH")] = None,
    best_known: Annotated[
        Path | None, option("Compare with this CSV of file, index and best_known.", "FILE")
    ] = None,
    prove: Annotated[float | None, option("Time to prove each optimum in.", "SECONDS")] = None,
    heuristic: Annotated[Many, choice(HEURISTICS, "As for solve.")] = None,
    strategy: Annotated[Many, choice(STRATEGIES, "As for solve.")] = None,
    node: Annotated[Many, option("Those of one kind are compared.", "FILE.py:NAME")] = None,
    reading: Annotated[Many, choice(choices.READINGS, "As for solve.")] = None,
    engine: Annotated[Many, choice(choices.ENGINES, "As for solve.")] = None,
    epochs: Annotated[Many, option("As for solve.", "N,...")] = None,
    restarts: Annotated[Many, option("As for solve.", "N,...")] = None,
    attempts: Annotated[Many, option("As for solve.", "N,...")] = None,
    alpha: Annotated[Many, option("As for solve.", "NUMBER,...")] = None,
    rf: Annotated[Many, option("As for solve.", "NUMBER,...")] = None,
    bf: Annotated[Many, option("As for solve.", "N,...")] = None,
    error: Annotated[Many, choice(choices.SWITCH, "As for solve.")] = None,
    spread: Annotated[Many, option("As for solve.", "NUMBER,...")] = None,
    time_limit: Annotated[Many, option("For each problem.", "SECONDS,...")] = None,
    peer: Annotated[Many, choice(choices.PEERS, "Also run an exact solver, on one thread.")] = None,
    peer_time_limit: Annotated[Many, option("Default: --time-limit.", "SECONDS,...")] = None,
    seed: Annotated[Many, option("The seeds. Default: 0.", "N,...")] = None,
    seeds: Annotated[int | None, typer.Option(help="Or this many seeds, from 0.")] = None,
    every: Annotated[int, typer.Option(help="Take every Nth problem of each file.")] = 1,
    jobs: Annotated[int, typer.Option(help="How many cores to use.")] = 1,
    scheduler: Annotated[str | None, option("Run on this Dask cluster.", "ADDRESS")] = None,
) -> None:
    """Run files x settings x seeds, a row each, and summarise.

    A setting may take several values, with commas or by repeating it. Every combination is run.
    """
    from augnet import bench as library
    from augnet import io
    from augnet.bench.best_known import match_best_known
    from augnet.cli.sources import open_problems, tell_notes
    from augnet.problem.optimum import check_seconds

    loader = plugin_files.PluginLoader()
    nodes = sorted(loader.many("node", node or ()), key=plugin_files.node_option)
    methods = library.grid(
        **{role: [*kinds] for role, kinds in groupby(nodes, plugin_files.node_option)},
        heuristic=loader.many("heuristic", heuristic or ()),
        strategy=loader.many("strategy", strategy or ()),
        reading=_split(reading, str),
        engine=_split(engine, str),
        epochs=_split(epochs, int),
        restarts=_split(restarts, int),
        attempts=_split(attempts, int),
        alpha=_split(alpha, float),
        rf=_split(rf, float),
        bf=_split(bf, int),
        error=_split(error, str),
        spread=_split(spread, float),
        time_limit=_split(time_limit, float),
    )
    for name in _split(peer, str):
        limits = [{"time_limit": limit} for limit in _split(peer_time_limit or time_limit, float)]
        methods += [library.Method(limit, name) for limit in limits or [{}]]
    check_whole("every", every, least=1)
    if prove is not None:
        check_seconds(prove)
    chosen_seeds = _seeds(_split(seed, int), seeds)
    # Rows are only added to: `run` refuses a file that holds anything else.
    check_output(output, *sources, best_known, overwrite=True)
    check_output(plot, *sources, best_known, suffixes=(".png", ".svg", ".pdf"))
    whole, index = replace(reading_options, index=None), reading_options.index
    files, used = {}, []
    for source in dict.fromkeys(sources):
        entries = open_problems(source, whole)
        files[source] = [entry.problem for entry in entries]
        chosen = entries[::every] if index is None else [io.pick(entries, index, source)]
        used += chosen
    tell_notes(used)
    problems = [entry.problem for entry in used]
    known = {} if best_known is None else match_best_known(best_known, files)

    tasks = library.tasks_for(problems, methods, chosen_seeds)
    with resumable(output), terminal.progress(f"Running {len(tasks):,} tasks") as progress:
        rows = library.run(tasks, output, jobs=jobs, scheduler=scheduler, progress=progress)
    if prove is not None:
        known |= _optima(problems, prove)
    summaries = library.summarise(rows, known)
    _print_summary(summaries, "best known" if best_known else "optimum")
    if plot is not None:
        from augnet.bench import plots

        plots.save_summary(summaries, plot)
    for path in filter(None, (output, plot)):
        print_note(f"Wrote {path}")


def _split(given: Many, convert: Callable[[str], Value]) -> list[Value]:
    """Return the values of an option that may be repeated, or may list them with commas."""
    try:
        return [convert(word.strip()) for words in given or () for word in words.split(",")]
    except ValueError:
        kind = "whole numbers" if convert is int else "numbers"
        raise SettingsError(
            f'"{" ".join(given or ())}" is not a list of {kind}, such as 1,5.'
        ) from None


def _seeds(listed: list[int], count: int | None) -> list[int]:
    if count is None:
        return listed or [0]
    check_whole("seeds", count, least=1)
    if listed or count > 10_000:
        raise SettingsError("Give either --seed with a list, or --seeds with a count up to 10,000.")
    return list(range(count))


def _optima(problems: list["Problem"], seconds: float) -> dict["Problem", float]:
    """Return the optimum of each problem on which it is proven within `seconds`."""
    from augnet.problem.optimum import prove

    proofs = {one: prove(one, seconds) for one in terminal.track(problems, "Proving the optima")}
    optima = {problem: proof.value for problem, proof in proofs.items() if proof}
    if missing := len(proofs) - len(optima):
        print_note(f"Note: no optimum was proven in time for {counted(missing, 'problem')}.")
    return optima


def _print_summary(summaries: list["Summary"], standard: str) -> None:
    """Print the table. `standard` names the values that the rows were compared with."""
    columns: dict[str, Callable[[Summary], object]] = {
        "method": lambda s: s.label,
        "m×n": lambda s: s.size,
        "rows": lambda s: s.rows,
        "gap %": lambda s: f"{s.gap_percent:.4f}",
        f"below {standard} %": lambda s: f"{s.shortfall_percent:.4f}" if s.known else "–",
        "reached": lambda s: f"{s.reached}/{s.known}" if s.known else "–",
        "sd": lambda s: f"{s.deviation:.4f}",
        "seed means": lambda s: "{:.4f}–{:.4f}".format(*s.seed_range),
        "proven": lambda s: s.optimal,
        "seconds": lambda s: f"{s.seconds:.2f}",
    }
    if not any(summary.known for summary in summaries):
        del columns[f"below {standard} %"], columns["reached"]
    elif standard == "optimum":  # "reached" says more than what a search proved by itself
        del columns["proven"]
    rows = [[str(cell(summary)) for cell in columns.values()] for summary in summaries]
    print_table(list(columns), rows, left=2)


_FOLDER = Path("augnet-reproduction")


def reproduce(
    data: Annotated[
        Path | None, typer.Argument(metavar="[DATA_DIR]", help="Default: the folder of download.")
    ] = None,
    output: Annotated[Path, output_option(f"The folder. Default: {_FOLDER}.")] = _FOLDER,
    overwrite: Overwrite = False,
    quick: Annotated[bool, typer.Option("--quick", help="Only 27 of the 270 problems.")] = False,
    seed: Annotated[int, typer.Option(help="The seed.")] = 0,
    jobs: Annotated[int | None, option("How many cores to use. Default: all.")] = None,
) -> None:
    """Reproduce the paper's Tables 1 to 3 beside its own figures."""
    from augnet.base.processes import cpu_count
    from augnet.bench.paper.reproduce import reproduce as run

    for tables in filter(Path.exists, (output / "tables.md", output / "tables.csv")):
        check_output(tables, overwrite=overwrite)
    workers = cpu_count() if jobs is None else jobs
    with resumable(output), progress("Reproducing") as update:
        found = run(data, output, quick=quick, seed=seed, jobs=workers, progress=update)
    written = found.save(output)
    print_line(found.preamble)
    for table in found.tables():
        print_line(f"\n{table.title}\n", bold=True)
        print_table(table.headings, table.rows)
        print_line(table.note)
    print_line(f"\nWrote {', '.join(map(str, written))}")


def download(
    output: Annotated[Path | None, output_option("The folder. Default: your cache.")] = None,
    overwrite: Overwrite = False,
    url: Annotated[str | None, option("A mirror of OR-Library's files.", "URL", "--url")] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="For each file.")] = 60,
) -> None:
    """Fetch the OR-Library benchmark files, for reproduce and bench."""
    from augnet.bench import orlibrary

    def report(name: str, fetched: bool) -> None:
        print_line(f"{name}: {'fetched' if fetched else 'already here'}")

    # A file that is not OR-Library's may be the user's own, unless it is in our cache.
    check = partial(check_output, overwrite=overwrite or output is None)
    home = orlibrary.HOME if url is None else url
    print_line(f"The files are in {orlibrary.download(output, home, timeout, report, check)}")
