"""The format of `mknap2`: `m n`, the values, the capacities, the matrix, then the optimum."""

import re

from augnet.errors import InputError
from augnet.io.bare.layouts import SAC94, LayoutMatch, LineAgreement
from augnet.io.bare.number_stream import NumberedLine, NumberStream

_HEADING = re.compile(r"^[ \t]*problem[ \t]+\S+[ \t]*\n\s*\+{5}", re.IGNORECASE | re.MULTILINE)
MARK = "// sac94"  # heads a square problem that augnet has written


def is_collection(text: str) -> bool:
    """Whether the text holds named problems, each under `problem NAME` and a rule of +++++."""
    return "+++++" in text and _HEADING.search(text) is not None


def parse_collection(lines: list[NumberedLine], source: str) -> list[LayoutMatch]:
    """The named problems. What comes before the first, such as an example, is not one."""
    starts = [
        i
        for i, (_, words) in enumerate(lines[:-1])
        if len(words) == 2 and words[0].lower() == "problem" and "+++" in lines[i + 1][1][0]
    ]
    if not starts:
        raise InputError(f"{source}: no problem follows the heading.")
    readings = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        name = re.sub(r"(?i)\.dat$", "", lines[start][1][1])
        stream = NumberStream(lines[start + 1 : end], source)
        readings.append(LayoutMatch(stream, SAC94, name).read(f"problem {name}"))
    return readings


def is_as_saved(reading: LayoutMatch) -> bool:
    """Whether the lines are those that augnet writes, which end with one blank line and a 0."""
    if reading.layout != SAC94 or reading.lines != LineAgreement.EXACT:
        return False
    stream = reading.stream
    first, before, last = (stream.lines[i][0] for i in (0, -2, -1))
    return last - before == 2 and last - first == len(stream.lines) and stream.words[-1] == "0"
