"""Print safely: to any console, to a pipe that may close, and never as markup."""

import codecs
import errno
import io
import os
import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO, TypeVar

import typer

from augnet.errors import OutputError

Thing = TypeVar("Thing")
INTERRUPTED = 130
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_SPELLED = {
    "α": "alpha", "ω": "w", "θ": "theta", "ε": "eps", "Σ": "sum", "·": "*", "×": "x", "←": "<-",
    "→": "->", "−": "-", "–": "-", "≥": ">=", "∞": "inf", "…": "...", "±": "+-", "\u0303": "~",
}  # fmt: skip


def prepare_streams() -> None:
    """Spell out whatever the console's encoding lacks, instead of failing on it."""
    codecs.register_error("augnet-spell", _spell)
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # closed by the shell, or under pythonw
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="augnet-spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    unaccented = (
        unicodedata.normalize("NFKD", c).encode("ascii", "ignore").decode() for c in letters
    )
    spelled = (_SPELLED.get(c, plain or "?") for c, plain in zip(letters, unaccented, strict=True))
    return "".join(spelled), error.end


def print_line(text: str = "", *, end: str = "\n", bold: bool = False) -> bool:
    """Print to standard output. Return False if the reader has gone away."""
    text = _CONTROL.sub(" ", text)
    return write((typer.style(text, bold=True) if bold and _shows_bold() else text) + end)


def _shows_bold() -> bool:
    """Return whether the console takes escape codes. On Windows only newer terminals do."""
    named = any(name in os.environ for name in ("WT_SESSION", "TERM", "TERM_PROGRAM"))
    return sys.stdout.isatty() and (sys.platform != "win32" or named)


def write(text: str) -> bool:
    """Print to standard output exactly as given. Return False if the reader has gone away."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        discard(sys.stdout)
        if is_closed_pipe(error):
            return False
        raise OutputError(f"Cannot write to standard output: {error.strerror}.") from None
    return True


def print_note(text: str) -> None:
    """Print to standard error. A note that cannot be shown does not stop the work."""
    try:
        print(_CONTROL.sub(" ", text), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def is_closed_pipe(error: OSError) -> bool:
    """Return whether a write failed because the reader has gone. Windows reports EINVAL."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or on_windows


def discard(stream: TextIO) -> None:
    """Point a failed stream at the null device, so that Python does not retry it at exit."""
    with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    """Print a warning as one plain line. This replaces `warnings.showwarning`."""
    print_note(f"Note: {message}")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> None:
    """Print aligned columns. The first `left` hold text, and the rest hold numbers."""
    from rich.cells import cell_len

    cells = [[" ".join(cell.split()) for cell in row] for row in [headings, *rows]]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for number, row in enumerate(cells):
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        padded = [
            cell + gap if column < left else gap + cell
            for column, (cell, gap) in enumerate(zip(row, gaps, strict=True))
        ]
        print_line("  ".join(padded).rstrip(), bold=number == 0)


@contextmanager
def progress(description: str) -> Iterator[Callable[[float], None] | None]:
    """Show a progress bar and yield its update function, or None if stderr is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    label = TextColumn("{task.description}", markup=False)
    columns = label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task(_CONTROL.sub(" ", description), total=None)
        yield lambda share: bar.update(task, completed=share, total=1)


def track(things: Sequence[Thing], description: str) -> Iterator[Thing]:
    """Yield each of `things`, under a progress bar."""
    with progress(description) as update:
        for done, thing in enumerate(things, start=1):
            yield thing
            if update:
                update(done / len(things))


if TYPE_CHECKING:
    from augnet.view.text import Line

_LEAST_BESIDE_MARGIN = 40  # columns; with fewer, the margin gets a line of its own


def say_wrapped(text: str, *, bold: bool = False) -> bool:
    """Print each line of `text`, broken at spaces. Return False if the reader has gone."""
    return print_line(
        "\n".join(_wrapped(row, "", "  ", _width()) for row in text.split("\n")), bold=bold
    )


def say_lines(lines: Iterable["Line"], at_prompt: bool = False) -> None:
    """Print a trace's steps, with a blank line between epochs and before the result."""
    from augnet.view.text import RESULT

    epoch, width = None, _width() if at_prompt or sys.stdout.isatty() else sys.maxsize
    for line in lines:
        equation, _, sentence = str(line.explanation).partition("\n")
        lead = "\n" if epoch not in (None, line.k) or line.who == RESULT else ""
        indent = line.margin
        if width < len(indent) + _LEAST_BESIDE_MARGIN:
            lead, indent = f"{lead}{indent.rstrip()}\n", "  "
        blank, epoch = " " * len(indent), line.k
        first = print_line(lead + _wrapped(equation, indent, blank, width), bold=True)
        if not (first and print_line(_wrapped(sentence, blank, blank, width))):
            return


def _width() -> int:
    limited = sys.stdout.isatty() or "COLUMNS" in os.environ
    return max(shutil.get_terminal_size().columns - 1, 20) if limited else sys.maxsize


def _wrapped(row: str, first: str, rest: str, width: int) -> str:
    if len(first + row) <= width:
        return first + row
    return textwrap.fill(row, width, initial_indent=first, subsequent_indent=rest)
