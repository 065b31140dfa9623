"""Print prose and a run's steps at the width of the terminal. A file or a pipe gets whole lines."""

import os
import shutil
import sys
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING

from augnet.cli.terminal import say

if TYPE_CHECKING:
    from augnet.explain.lines import Line

_LEAST_BESIDE_MARGIN = 40  # columns; with fewer, the margin gets a line of its own


def say_wrapped(text: str, *, bold: bool = False) -> bool:
    """Each line of `text`, broken at spaces."""
    return say("\n".join(_wrapped(row, "", "  ") for row in text.split("\n")), bold=bold)


def say_lines(lines: Iterable["Line"]) -> None:
    """A trace's steps, with a blank line between epochs."""
    epoch = None
    for line in lines:
        equation, _, sentence = str(line.explanation).partition("\n")
        lead, indent = "\n" * (epoch not in (None, line.k) or line.who == "result"), line.margin
        if _width() < len(indent) + _LEAST_BESIDE_MARGIN:
            lead, indent = f"{lead}{indent.rstrip()}\n", "  "
        blank, epoch = " " * len(indent), line.k
        first = say(lead + _wrapped(equation, indent, blank), bold=True)
        if not (first and say(_wrapped(sentence, blank, blank))):
            return


def _width() -> int:
    limited = sys.stdout.isatty() or "COLUMNS" in os.environ
    return max(shutil.get_terminal_size().columns - 1, 20) if limited else sys.maxsize


def _wrapped(row: str, first: str, rest: str) -> str:
    if len(first + row) <= _width():
        return first + row
    return textwrap.fill(row, _width(), initial_indent=first, subsequent_indent=rest)
