"""The commands that need no file of yours: `demo`, `examples` and `generate`."""

from pathlib import Path
from typing import Annotated

import typer

import augnet
from augnet.base import choices, limits
from augnet.base.argument_checks import check_whole
from augnet.base.choices import LEVELS
from augnet.cli import terminal
from augnet.cli.options import Overwrite, choice, option, output_option
from augnet.cli.outputs import NEVER_EDITED, check_output
from augnet.cli.terminal import print_line, print_table, say_lines
from augnet.errors import SettingsError

_FOLDER = Path("augnet-demo")


def demo(
    output: Annotated[Path, output_option(f"The folder. Default: {_FOLDER}.")] = _FOLDER,
) -> None:
    """Run a small built-in problem: a short trace, an animation and a page to play with."""
    import augnet
    from augnet.base.atomic_files import check_writable, make_folder
    from augnet.io.table import text_rows
    from augnet.view import text

    folder = make_folder(output)
    gif, page, saved = (check_writable(folder / f"demo.{end}") for end in ("gif", "html", "jsonl"))
    problem = augnet.example("first")
    simulation = augnet.Simulation(problem, heuristic="kmw", epochs=3, restarts=0)
    simulation.run()
    trace = simulation.trace

    print_line("Pack the most value into one knapsack without exceeding any capacity.\n")
    header, *rows = text_rows(problem)
    nodes = [f"T{item + 1}" for item in range(problem.n)] + [""]
    print_table(["node", *header], [[node, *row] for node, row in zip(nodes, rows, strict=True)], 2)
    signals, passes, epochs = (text.lines(trace, level) for level in LEVELS)
    sections = {
        "The first pass, signal by signal (k is the epoch, t the pass)": [
            line for line in signals if line.k == 1 and line.t <= 1
        ],
        "The rest of the first epoch, pass by pass": [
            line for line in passes if line.k == 1 and line.t > 1
        ],
        "The search, epoch by epoch": [line for line in epochs if line.k > 1],
    }
    for title, lines in sections.items():
        print_line(f"\n== {title}\n", bold=True)
        say_lines(lines)

    with terminal.progress("Drawing") as progress:
        augnet.animate(trace, fps=0.8).save(gif, progress=progress)
    augnet.play(trace).save(page)
    trace.save(saved)
    print_line(
        f"\nWrote {gif} (the animation), {page} (open it in a browser) and {saved}.\n\n"
        "Try next:\n"
        "  augnet lab first                   change anything, and watch the network answer\n"
        "  augnet step first                  step through this run yourself\n"
        "  augnet examples                    more problems, each with a lesson\n"
        "  augnet examples first -o mine.csv  a table to fill with your own items\n"
        "  augnet solve mine.csv"
    )


_TAKEN = (*NEVER_EDITED, ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".json", ".md", ".toml", ".py")
Output = Annotated[
    Path | None, output_option("A .csv, .tsv, .xlsx, .json or .txt. Default: standard output.")
]
Format = Annotated[str | None, choice(choices.FORMATS, "Default: told by the file's name.")]


def examples(
    name: Annotated[str | None, typer.Argument(help="Print or save this one.")] = None,
    output: Output = None,
    format: Format = None,
    overwrite: Overwrite = False,
) -> None:
    """List the built-in problems, or print one as a table."""
    from augnet.problem.examples import EXAMPLES

    if name is not None:
        format = _checked_format(output, format, overwrite) or "csv"
        _write([augnet.example(name)], output, format)
    elif output is not None:
        raise SettingsError(f"Name the example to save: {', '.join(EXAMPLES)}.")
    else:
        for known, lesson in EXAMPLES.items():
            terminal.print_line(f"{known:<11}", end="", bold=True)
            terminal.print_line(f"{lesson.teaches}\n{'':<11}{lesson.command}")


def generate(
    items: Annotated[
        int | None, option("How many items. Default: 100; with --shows, 6.", None, "--items", "-n")
    ] = None,
    resources: Annotated[
        int | None, option("How many. Default: 5; with --shows, 2.", None, "--resources", "-m")
    ] = None,
    tightness: Annotated[float, typer.Option(help="A capacity over what all items need.")] = 0.5,
    count: Annotated[int, typer.Option(help="How many problems, with rising seeds.")] = 1,
    seed: Annotated[int, typer.Option(help="The first problem's seed.")] = 0,
    output: Output = None,
    format: Format = None,
    overwrite: Overwrite = False,
    shows: Annotated[
        str | None, choice(choices.PHENOMENA, "Find a problem to work by hand that shows this.")
    ] = None,
) -> None:
    """Make random problems in the manner of Chu and Beasley, or small ones that teach."""
    from augnet.io.read_errors import shell_word

    check_whole("count", count, least=1)
    usual_n, usual_m = (100, 5) if shows is None else (6, 2)
    n, m = usual_n if items is None else items, usual_m if resources is None else resources
    limits.check_size(n * count, m)
    format, seeds = _checked_format(output, format, overwrite), range(seed, seed + count)
    if count > 1 and format in ("csv", "tsv"):
        raise SettingsError(f"A {format} file holds one problem. Use json, xlsx or orlib for more.")
    if shows is None:
        problems = [augnet.generate(n, m, tightness=tightness, seed=seed) for seed in seeds]
        _write(problems, output, format or "orlib")
        return

    from augnet.classroom import showcase

    tracked = terminal.track(seeds, "Looking for problems")
    found = [showcase(shows, n, m, tightness=tightness, seed=seed) for seed in tracked]
    _write([one.problem for one in found], output, format or ("json" if count > 1 else "csv"))
    if format in ("orlib", "sac94"):
        terminal.print_note(f"Note: {format} keeps no names. Use csv, json or xlsx to keep them.")
    for index, one in enumerate(found):
        if output is None:
            again = f"--shows {shows} -n {n} -m {m} --seed {seed + index}"
            again += f" --tightness {tightness}" if tightness != 0.5 else ""
            command = f"augnet generate {again} | augnet trace -"
        else:
            name = ("./" if str(output).startswith("-") else "") + output.as_posix()
            command = f"augnet trace {shell_word(name)}" + (
                f" --index {index}" if count > 1 else ""
            )
        terminal.print_note(f"Problem {index}: {one.claim}" if count > 1 else one.claim)
        terminal.print_note(f"See it: {command} {one.flags}")


def _checked_format(output: Path | None, format: str | None, overwrite: bool) -> str | None:
    """Check an output for problems, and return the format that is asked for, if any."""
    from augnet.io import output_format

    if output is None:
        return format
    format, suffix = output_format(output, format), output.suffix.lower()
    if suffix != f".{format}" and (format == "xlsx" or suffix in _TAKEN):
        raise SettingsError(f"{output} is no name for a {format} file. Change it, or --format.")
    check_output(output, overwrite=overwrite)
    return format


def _write(problems: "list[augnet.Problem]", output: Path | None, format: str) -> None:
    from augnet import io

    if output is None:
        terminal.write(io.as_text(problems, format))
    else:
        io.save(problems, output, format)
        terminal.print_line(f"Wrote {output}")
