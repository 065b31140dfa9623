"""Read collections like `mknap2.txt`, in which each problem stands under its own heading."""

import re

from augnet.errors import InputError
from augnet.io.bare.layout_match import LayoutMatch, LineAgreement
from augnet.io.bare.layouts import SAC94
from augnet.io.bare.number_stream import NumberedLine, NumberStream

_HEADING = re.compile(r"^[ \t]*problem[ \t]+\S+[ \t]*\n\s*\+{5}", re.IGNORECASE | re.MULTILINE)
MARK = "// sac94"  # heads a square problem that augnet has written


def is_collection(text: str) -> bool:
    """Tell whether the text holds problems under `problem NAME` and a rule of +++++."""
    return "+++++" in text and _HEADING.search(text) is not None


def parse_collection(lines: list[NumberedLine], source: str) -> list[LayoutMatch]:
    """Read the named problems. What comes before the first, such as an example, is skipped."""
    starts = [
        i
        for i, (_, words) in enumerate(lines[:-1])
        if len(words) == 2 and words[0].lower() == "problem" and "+++" in lines[i + 1][1][0]
    ]
    if not starts:
        raise InputError(f"{source}: no problem follows the heading.")
    matches = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        name = re.sub(r"(?i)\.dat$", "", lines[start][1][1])
        stream = NumberStream(lines[start + 1 : end], source)
        matches.append(LayoutMatch(stream, SAC94, name).read(f"problem {name}"))
    return matches


def is_as_saved(match: LayoutMatch) -> bool:
    """Tell whether the lines are those that augnet writes, ending in a blank line and a 0."""
    if match.layout != SAC94 or match.lines != LineAgreement.EXACT:
        return False
    stream = match.stream
    first, before, last = (stream.lines[i][0] for i in (0, -2, -1))
    return last - before == 2 and last - first == len(stream.lines) and stream.words[-1] == "0"
