"""`augnet demo`: run a small problem, and write an animation and a page of it."""

from pathlib import Path
from typing import Annotated

from augnet.base.choices import LEVELS
from augnet.cli import terminal
from augnet.cli.options import output_option
from augnet.cli.terminal import print_line, print_table, say_lines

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
        "Learning, epoch by epoch": [line for line in epochs if line.k > 1],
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
