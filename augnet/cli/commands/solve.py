"""The command `augnet solve`: search each problem of a source, and print the packings."""

import json
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING, Annotated

import typer

from augnet.base.number_format import counted, exact
from augnet.cli import terminal, termination
from augnet.cli.option_groups import FileOptions, ProofOptions, SearchOptions
from augnet.cli.options import Overwrite, Source, option, output_option
from augnet.cli.outputs import check_output
from augnet.cli.terminal import print_line, print_table
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from augnet.io import Entry
    from augnet.search import Result

_PLANS = (".csv", ".tsv", ".xlsx", ".json")
_MOST_ITEMS, _MOST_RESOURCES = 40, 8  # in a table of the whole problem


def solve(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[Path | None, output_option("Write the plan: .csv, .xlsx or .json.")] = None,
    overwrite: Overwrite = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print a JSON object a problem.")] = False,
    save: Annotated[
        Path | None, option("Save the whole search as .jsonl, for play, plot or animate.", "PATH")
    ] = None,
) -> None:
    """Find a good packing for every problem in a source.

    The default is the paper's static method, best of both heuristics. For better packings add
    --strategy evolve --time-limit 1. Ctrl-C keeps the best so far. A small problem's optimum is
    proven afterwards, to compare with.
    """
    import augnet
    from augnet import io
    from augnet.cli import sources
    from augnet.search import check_record_size

    settings = augnet.Settings.from_options(**search.given())
    check_output(output, source, suffixes=_PLANS, overwrite=overwrite)
    check_output(save, source, suffixes=(".jsonl",))
    entries = sources.open_problems(source, reading)
    sources.tell_notes(entries)
    if output is not None:
        io.check_solution_path(output, [entry.problem for entry in entries])
    if save is not None:
        if len(entries) > 1:
            raise SettingsError(f"--save keeps one search of {len(entries)}. Pick it with --index.")
        check_record_size(entries[0].problem, settings)

    show = _print_json if as_json else _print_one_line if len(entries) > 1 else _print_in_full
    results: list[Result] = []
    try:
        with termination.interrupt_search_on_termination():
            for entry in entries:
                with terminal.progress(f"Solving {entry.problem.name}") as progress:
                    results.append(augnet.solve(entry.problem, settings, progress=progress))
                with terminal.progress("Proving the optimum"):
                    results[-1] = results[-1].proven(proving.seconds)
                still_read = show(entry, results[-1])
                _doubt_stated_optimum(entry, results[-1])
                if results[-1].stop_reason == "interrupted":
                    raise typer.Exit(terminal.INTERRUPTED)
                if not still_read and output is None:
                    return
    finally:
        if output is not None and results:
            _save_plans(results, entries, reading, output)
        if save is not None and results:
            results[0].record.save(save)
            terminal.print_note(f"Wrote {save}")
    if len(results) > 1 and not as_json:
        _print_summary(results)


def _save_plans(
    results: "list[Result]", entries: "list[Entry]", reading: FileOptions, path: Path
) -> None:
    """Write the plans with all that their reader, who never sees the terminal, must know."""
    from augnet.io import save_solutions
    from augnet.io.read_errors import as_flags

    notes = []
    if flags := as_flags(reading.read_options()):
        notes.append(f"The source was read with {' '.join(flags)}.")
    if len(results) < len(entries):
        notes.append(f"Interrupted: this file holds {len(results)} of {len(entries)} problems.")
    plans = [
        (result.problem, result.to_dict() | {"notes": [*notes, *entry.notes]})
        for result, entry in zip(results, entries, strict=False)
    ]
    save_solutions(plans, path)
    whose = ", with the proof's better packing" if any(one.shortfall for one in results) else ""
    terminal.print_note(f"Wrote {path}{whose}")


def _doubt_stated_optimum(entry: "Entry", result: "Result") -> None:
    stated, best = entry.stated_optimum, result.optimum or result.value
    if stated and best > stated * (1 + 1e-12):
        terminal.print_note(
            f"Note: a packing worth {exact(best)} beats the optimum of {exact(stated)} that "
            f"{entry.problem.name} states. Either that is wrong, or the file is in another layout."
        )


def _print_json(entry: "Entry", result: "Result") -> bool:
    return print_line(json.dumps(result.to_dict() | {"stated_optimum": entry.stated_optimum}))


def _print_one_line(entry: "Entry", result: "Result") -> bool:
    problem = result.problem
    parts = [
        f"{problem.name:<12}{problem.n:>5} items{problem.m:>3} resources  value "
        f"{exact(result.value):<9} gap {result.gap_percent:6.3f}%  {result.seconds:5.2f} s"
    ]
    if entry.stated_optimum:
        parts.append(f"stated optimum {exact(entry.stated_optimum)}")
    if result.optimal:
        parts.append("proven optimal")
    elif result.shortfall:
        optimum = exact(result.optimum or 0)
        parts.append(f"{exact(result.shortfall)} short of the optimum, {optimum}")
    if result.stop_reason == "interrupted":
        parts.append("interrupted")
    return print_line("  ".join(parts))


def _print_summary(results: "list[Result]") -> None:
    gap = fmean(result.gap_percent for result in results)
    print_line(f"Average gap {gap:.3f}% over {len(results)} problems.", bold=True)
    if proven := [result for result in results if result.optimum is not None]:
        reached = sum(result.optimal for result in proven)
        print_line(f"The optimum is proven for {len(proven)}, and AugNN reached it on {reached}.")
        if reached < len(proven):
            print_line(_what_finds_better(results[0]))


def _print_in_full(entry: "Entry", result: "Result") -> bool:
    from augnet.explain.labels.titles import OUR_STRATEGIES, heuristic_name

    _print_packing(entry, result)
    _print_verdict(result)
    if entry.stated_optimum:
        print_line(f"The file states an optimum of {exact(entry.stated_optimum)}.")
    if result.heuristic:
        name = heuristic_name(result.heuristic, result.record.header.own_nodes)
        if ours := OUR_STRATEGIES.get(str(result.settings.strategy)):
            name += f" under {ours}"
        print_line(
            f"Found by {name} in epoch {result.best_epoch:,} of "
            f"{result.attempts:,} ({result.epochs:,} counted), seed {result.seed}, "
            f"{result.seconds:.2f} s."
        )
    assert result.stop_reason  # only a paused simulation has none
    reason = result.stop_reason.describe(result.problem, result.value, result.upper_bound)
    return print_line(f"Stopped because {reason}.")


def _print_packing(entry: "Entry", result: "Result") -> None:
    from augnet.io.table import text_rows
    from augnet.problem.copies import merge_copies

    problem, x = merge_copies(result.problem, result.x)
    size = f"{counted(problem.n, 'item')}, {counted(problem.m, 'resource')}"
    print_line(f"{problem.name} ({entry.format}): {size}\n")
    if problem.n <= _MOST_ITEMS and problem.m <= _MOST_RESOURCES:
        header, *rows = text_rows(problem)
        rows.insert(-1, ["packed", *map(exact, [result.value, *result.usage])])
        marks = ["yes" if packed else "" for packed in x] + ["", ""]
        marked = [[mark, *row] for mark, row in zip(marks, rows, strict=True)]
        print_table(["pack", *header], marked, 2)
    else:
        resources = zip(problem.resources, result.usage, problem.capacities, strict=True)
        rows = [[name, exact(used), exact(capacity)] for name, used, capacity in resources]
        print_table(["resource", "used", "capacity"], rows)
        chosen = result.chosen
        print_line(f"\nPack {counted(len(chosen), 'item')}: {', '.join(chosen) or 'none'}")


def _print_verdict(result: "Result") -> None:
    from augnet.explain.labels.titles import heuristic_name
    from augnet.explain.verdict import Verdict
    from augnet.problem.copies import packed_names

    # The plain strategies begin with the greedy epoch. For others it is run now, unless in haste.
    is_known = result.settings.has_plain_strategy or result.stop_reason == "interrupted"
    is_own = result.record.header.own_network
    greedy = result.record.greedy if is_known and not is_own else result.record.greedy_values()
    learned = result.settings.strategy != "none" or is_own
    best_greedy = max(greedy.values(), default=None) if learned else None
    values = result.value, best_greedy, result.optimum, result.upper_bound, result.shortfall
    verdict = Verdict(*values, by_hand=is_own)
    figures = {f"greedy {heuristic_name(name)}": exact(value) for name, value in greedy.items()}
    figures |= {term: text for term, _, text in verdict.benchmarks if term != "greedy"}
    print_line()
    print_table(list(figures), [list(figures.values())], left=0)
    print_line(f"\n{verdict.sentence}", bold=True)
    if result.shortfall and result.proof:
        entering = ", ".join(packed_names(result.problem, result.proof.x, beyond=result.x))
        leaving = ", ".join(packed_names(result.problem, result.x, beyond=result.proof.x))
        ending = f"instead of {leaving}" if leaving else "as well"
        print_line(f"The optimum packs {entering} {ending}.")
        print_line(_what_finds_better(result))
    elif result.optimum is None:
        print_line("To look for the optimum, or to look longer, give --prove SECONDS.")


def _what_finds_better(result: "Result") -> str:
    if result.settings.evolves:
        return "Another --seed or a longer search may find it."
    return "Our extension usually finds the optimum: give --strategy evolve and no other setting."
