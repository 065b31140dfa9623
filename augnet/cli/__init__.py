"""The `augnet` command: arguments in, library call, print.

Each subcommand is a function in `commands/`, listed below. Commands import the library only
when they run, which keeps `--help` quick.
"""

import atexit
import gc
import os
import platform
import sys
import warnings
from contextlib import suppress
from glob import glob
from pkgutil import resolve_name
from typing import Annotated, NoReturn

import typer

import augnet
from augnet.cli import terminal, termination
from augnet.cli.option_groups import CommandWithSections, with_option_groups
from augnet.errors import AugnetError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    "problems:demo",
    "lab:lab",
    "lab:lesson",
    "solve:solve",
    "watching:trace",
    "watching:animate",
    "watching:play",
    "watching:step",
    "plot:plot",
    "watching:slides",
    "problems:examples",
    "problems:generate",
    "worksheet:worksheet",
    "bench:bench",
    "bench:reproduce",
    "bench:download",
):
    function = with_option_groups(resolve_name(f"augnet.cli.commands.{command}"))
    app.command(cls=CommandWithSections)(function)


@app.callback(invoke_without_command=True)
def _overview(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Simulate, trace and animate the Augmented Neural Network for the multidimensional knapsack
    problem. Start with: augnet demo"""
    if version:
        typer.echo(f"augnet {augnet.__version__}")
        raise typer.Exit


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input ends with one message and exit code 2."""
    if arguments is None:  # the process is ours
        _collect_less_garbage()
    terminal.prepare_streams()
    with warnings.catch_warnings(), termination.exit_on_termination():
        warnings.showwarning = terminal.show_warning
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        try:
            app(_expand_patterns(arguments), prog_name="augnet", windows_expand_args=False)
        except AugnetError as error:
            _fail(str(error))
        except MemoryError:
            _fail("There is not enough memory. Try a smaller problem, or fewer epochs or jobs.")
        except OSError as error:  # help and prompts are not printed through `terminal`
            with suppress(OSError):
                sys.stdout.flush()
            terminal.discard(sys.stdout)
            if not terminal.is_closed_pipe(error):
                where = f": {error.filename}" if error.filename else ""
                _fail(f"{error.strerror or error}{where}.")


def _expand_patterns(arguments: list[str] | None) -> list[str] | None:
    """Expand ~ and wildcards on Windows, whose shells do not.

    Typer's own expansion would take mine[1].csv for a pattern even when that file exists.
    """
    if arguments is not None or platform.system() != "Windows":
        return arguments
    expanded: list[str] = []
    for argument in map(os.path.expanduser, sys.argv[1:]):
        matches = [] if os.path.lexists(argument) else sorted(glob(argument, recursive=True))  # noqa: PTH207
        expanded += matches or [argument]
    return expanded


def _fail(message: str) -> NoReturn:
    terminal.print_note(f"Error: {message}")
    sys.exit(2)


def _collect_less_garbage() -> None:
    """Collect garbage rarely: scanning SciPy and Numba would take a third of a short run."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
