"""Tell the bare-number formats apart.

A single OR-Library problem and a single `mknap2` problem hold equally many numbers, so counting
cannot do it. The first line, the line breaks and the stated optimum together nearly always can.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from augnet.errors import InputError
from augnet.io import orlib, sac94
from augnet.io.entry import Entry
from augnet.io.stream import Stream, is_number, split_lines

# By how many numbers stand on the first line.
_PARSERS: dict[int, tuple[str, Callable[[Stream, str], list[Entry]]]] = {
    1: ("orlib", orlib.parse_counted),
    2: ("sac94", sac94.parse_single),
    3: ("orlib", orlib.parse_single),
}
_TABLE_HEADER = re.compile(r"[^\W\d_]\w*\W*[,;\t|].*[^\W\d_]|[^\W\d_].*[,;|]")


class _Reading(NamedTuple):
    entries: list[Entry]
    as_laid_out: bool  # the first line is its header
    aligned: bool  # the header is a line, and every other part ends with its line
    plausible: bool


def recognises(text: str) -> bool:
    """Whether the text is bare numbers, perhaps under a title, rather than a table."""
    if sac94.is_collection(text):
        return True
    start = split_lines(text[:200_000])[:6]
    numeric = [all(map(is_number, words)) for _, words in start]
    if True not in numeric:
        return False
    first = numeric.index(True)
    raw_lines = text[:200_000].split("\n")
    around = [re.sub(r"//.*|#.*", "", raw_lines[number - 1]) for number, _ in start[: first + 3]]
    has_header = any(_TABLE_HEADER.search(line[:500]) for line in around)
    return not has_header and (first == 0 or len(start[first][1]) <= 3)


def parse(text: str, source: str, name: str, format: str | None) -> list[Entry]:
    """Read the text in the one dialect that suits it."""
    lines = split_lines(text)
    if format != "orlib" and sac94.is_collection(text):
        return sac94.parse_collection(lines, source) or sac94.parse_single(Stream([], source), name)
    stream = Stream(lines, source)
    widths = [len(words) for _, words in stream.lines]
    rewrapped = len(widths) > 2 and len(set(widths[:-1])) == 1
    rewrapped |= 2 * widths.count(1) > len(widths) + 2  # so narrow that anything lines up
    hint = widths[0] if widths and not rewrapped else 0
    readings, errors = [], {}
    for width, (kind, parser) in _PARSERS.items():
        if format in (None, kind):
            stream.rewind()
            try:
                entries = parser(stream, name)
            except InputError as error:
                errors[width] = error, stream.position
            else:
                plausible = all(map(_is_plausible, entries))
                aligned = stream.aligned and width == widths[0]
                readings.append(_Reading(entries, width == hint, aligned, plausible))
    if hint in errors:  # a damaged file must not pass by chance as another dialect
        readings = [reading for reading in readings if reading.plausible]
    if not readings:
        raise (errors.get(hint) or max(errors.values(), key=lambda found: found[1]))[0]
    readings.sort(key=_evidence, reverse=True)
    if len(readings) > 1 and _evidence(readings[0]) == _evidence(readings[1]):
        raise stream.error(
            0,
            "these numbers can be read in more than one way. Give --format orlib (n m optimum "
            "first) or --format sac94 (m n first, optimum last).",
        )
    return readings[0].entries


def _evidence(reading: _Reading) -> tuple[bool, ...]:
    unknown_optimum = reading.plausible and reading.entries[0].stated_optimum is None
    laid_out = reading.as_laid_out
    return (
        laid_out and reading.aligned,
        reading.plausible,
        laid_out,
        unknown_optimum,
        reading.aligned,
    )


def _is_plausible(entry: Entry) -> bool:
    """Misread numbers seldom leave an item that fits and an optimum that could be true."""
    values, optimum = entry.problem.values[entry.problem.fits_alone], entry.stated_optimum
    return len(values) > 0 and (optimum is None or values.max() <= optimum <= values.sum() * 1.001)
