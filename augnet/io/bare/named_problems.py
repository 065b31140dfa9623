"""Cut a file in which each problem has a name into the numbers of each problem.

In a collection like `mknap2.txt`, each stands under `problem NAME` and a rule of +++++. In
Pisinger's sets, a name and the lines `n`, `c`, `z` and `time` come before a line for each item.
"""

import re
from itertools import pairwise, takewhile

import numpy as np

from augnet.errors import InputError
from augnet.io.bare.layout_match import (
    LayoutMatch,
    NumberedLine,
    NumberStream,
    is_plain_number,
    split_lines,
)
from augnet.io.bare.layouts import SAC94, NumberLayout

_SAC94_HEADING = re.compile(r"(?im)^[ \t]*problem[ \t]+\S+[ \t]*\n\s*\+{5}")
_PISINGER_KEYS = re.compile(r"(?im)^ *n[ \t,;:=]+\d+[ \t,;]*\n\s*c[ \t,;:=]+\d")


def is_sac94(text: str) -> bool:
    """Tell whether the text holds problems under headings."""
    return "+++++" in text and _SAC94_HEADING.search(text) is not None


def is_pisinger(text: str) -> bool:
    """Tell whether the lines `n` and `c` stand near the start, with no named items below."""
    found = _PISINGER_KEYS.search(text[:2000])
    return found is not None and re.search(r"(?m)^ *\d", text[found.end() :][:500]) is not None


def read_sac94(text: str, source: str) -> list[LayoutMatch]:
    """Read the problems. What comes before the first heading, such as an example, is skipped."""
    lines = split_lines(text, " ")
    names = {
        i: re.sub(r"(?i)\.dat$", "", words[1])
        for i, ((_, words), (_, below)) in enumerate(pairwise(lines))
        if len(words) == 2 and words[0].lower() == "problem" and "+++" in below[0]
    }
    return [
        LayoutMatch(NumberStream(lines[i + 1 : end], source), SAC94, names[i]).read(names[i])
        for i, end in pairwise([*names, len(lines)])
    ]


def read_pisinger(text: str, source: str, name: str) -> list[LayoutMatch]:
    """Read the problems. `name` is for one that has no name of its own."""
    split = (re.findall(r"[^\s,;:=]+", line) for line in text.split("\n"))
    lines = [(i, words) for i, words in enumerate(split, start=1) if "".join(words).strip("-")]
    starts = [i for i, (_, words) in enumerate(lines) if len(words) == 2 and words[0] in ("n", "N")]
    names = {i: " ".join(lines[i - 1][1]) for i in starts if i and _is_text(lines[i - 1])}
    return [
        _pisinger_problem(lines[i : end - (end in names)], source, names.get(i, name))
        for i, end in pairwise([*starts, len(lines)])
    ]


def _is_text(line: NumberedLine) -> bool:
    return not is_plain_number(line[1][0])


def _pisinger_problem(lines: list[NumberedLine], source: str, name: str) -> LayoutMatch:
    keys = {words[0].lower(): words[1:] for _, words in takewhile(_is_text, lines)}
    first, rows = lines[0][0], lines[len(keys) :]
    known = [key for key in ("n", "c", "z", "time") if len(keys.get(key, ())) == 1]
    if "c" in known and len(known) == len(keys) and rows and not _is_text(rows[-1]):
        header = first, [*keys["n"], *keys["c"], *keys.get("z", ["0"])]
        width = len(rows[0][1])
        item = "skip " * (width > 2) + "value requirements" + " skip" * (width > 3)
        layout = NumberLayout("pisinger", f"n capacities optimum each({item})")
        match = LayoutMatch(NumberStream([header, *rows], source), layout, name).read(name)
        is_numbered = width == 2 or (np.diff(match.stream.numbers[3::width]) == 1).all()
        if match.is_exact and is_numbered:
            return match
    raise InputError(
        f'{source}, line {first}: {name} should have the lines "n", "c" and "z" with one number '
        "each, and then a line with the number, value and weight of each item."
    )
