"""Print prose and a run's steps at the width of the terminal. A piped trace keeps its lines."""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING

from augnet.cli.terminal import print_line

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
