"""Read Pisinger's sets: a name, lines `n`, `c`, `z` and `time`, then a line for each item."""

import re
from dataclasses import replace

from augnet.errors import InputError
from augnet.io.bare.layout_match import LayoutMatch
from augnet.io.bare.layouts import NumberLayout
from augnet.io.bare.number_stream import NumberedLine, NumberStream, is_plain_number
from augnet.io.entry import Entry
from augnet.io.read_errors import ReadNote

_KEYS = re.compile(r"(?im)^ *n[ \t,;:=]+\d+[ \t,;]*\n\s*c[ \t,;:=]+\d")
_ITEM_WORDS = {  # by the count of numbers on an item's line
    2: "value requirements",
    3: "skip value requirements",
    4: "skip value requirements skip",
}


def recognises(text: str) -> bool:
    """Tell whether the lines `n` and `c` stand near the start, with no named items below."""
    found = _KEYS.search(text[:2000])
    return found is not None and re.search(r"(?m)^ *\d", text[found.end() :][:500]) is not None


def parse(text: str, source: str, name: str) -> list[Entry]:
    """Return every problem in the text."""
    split = (re.findall(r"[^\s,;:=]+", line) for line in text.split("\n"))
    lines = [(i, words) for i, words in enumerate(split, start=1) if "".join(words).strip("-")]
    starts = [i for i, (_, words) in enumerate(lines) if len(words) == 2 and words[0] in ("n", "N")]
    if not starts:
        raise InputError(f'{source}: there is no line like "n 50" that gives the number of items.')
    named = [i > 0 and not is_plain_number(lines[i - 1][1][0]) for i in starts]
    ends = [
        start - 1 if has_name else start for start, has_name in zip(starts, named, strict=True)
    ][1:]
    return [
        _entry(lines[start:end], source, " ".join(lines[start - 1][1]) if has_name else name)
        for start, end, has_name in zip(starts, [*ends, len(lines)], named, strict=True)
    ]


def _entry(lines: list[NumberedLine], source: str, name: str) -> Entry:
    """Return the problem in the lines that follow one name."""
    first = next((i for i, (_, words) in enumerate(lines) if is_plain_number(words[0])), len(lines))
    keys = {words[0].lower(): (number, words[1:]) for number, words in lines[:first]}
    for key, (number, words) in keys.items():
        if key not in ("n", "c", "z", "time") or len(words) != 1 or not is_plain_number(words[0]):
            raise InputError(f'{source}, line {number}: expected "n", "c" or "z", and a number.')
    if "c" not in keys:
        raise InputError(f'{source}, line {lines[0][0]}: no line "c" gives the capacity of {name}.')
    rows = lines[first:]
    stream = NumberStream(
        [keys["n"], keys["c"], keys.get("z", (keys["c"][0], ["0"])), *rows], source
    )
    n = stream.count("items", name)
    if len(rows) != n or stream.after:
        message = f"{name} should have {n:,} items, and {len(rows):,} lines follow. Correct n."
        raise stream.error(0, message)
    width = len(rows[0][1])
    for place, (number, words) in enumerate(rows):
        numbered = width == 2 or float(words[0]) == float(rows[0][1][0]) + place
        if len(words) != width or width not in _ITEM_WORDS or not numbered:
            raise InputError(
                f"{source}, line {number}: expected the next item's number, value and weight."
            )
    layout = NumberLayout("pisinger", f"n capacities optimum each({_ITEM_WORDS[width]})")
    (entry,) = LayoutMatch(stream, layout, name).read(name).entries
    return replace(entry, notes=(ReadNote(f"Read as pisinger: {layout}."), *entry.notes))
