"""Tell the layouts of bare numbers apart.

Several hold equally many numbers, so counting cannot do it. Each is tried, and one is accepted only
if it alone agrees with the file: with its line breaks, and with the optimum that it states.
"""

import re
from dataclasses import replace

from augnet.base.numerals import exact
from augnet.errors import AugnetError, InputError
from augnet.io.bare import evidence, pisinger, sac94
from augnet.io.bare.layouts import COUNTED, LAYOUTS, SAC94, Lines, Reading
from augnet.io.bare.stream import Stream, is_number, split_lines
from augnet.io.entry import Caution, Entry, listed

_TABLE_HEADER = re.compile(r"[^\W\d_]\w*\W*[,;\t|].*[^\W\d_]|[^\W\d_].*[,;|].*[^\s,;|]")
_LARGE = 100  # requirements; among fewer, a misreading may look sound by chance


def recognises(text: str) -> bool:
    """Whether the text is bare numbers, perhaps under a title, rather than a table."""
    if sac94.is_collection(text) or pisinger.recognises(text):
        return True
    start = split_lines(text[:200_000])[:8]
    numeric = [all(map(is_number, words)) for _, words in start[:6]]
    if True not in numeric:
        return False
    first = numeric.index(True)
    raw_lines = text[:200_000].split("\n")
    around = [re.sub(r"//.*|#.*", "", raw_lines[number - 1]) for number, _ in start[: first + 3]]
    has_header = any(_TABLE_HEADER.search(line[:500]) for line in around)
    in_cells = re.search("[,;]", around[first]) and len(start) > 1
    return not has_header and ((first == 0 and not in_cells) or len(start[first][1]) <= 3)


def parse(text: str, source: str, name: str, format: str | None) -> list[Entry]:
    """Read the text in the one layout that suits it."""
    if format == "pisinger" or (format is None and pisinger.recognises(text)):
        return pisinger.parse(text, source, name)
    lines = split_lines(text)
    if format in (None, "sac94") and sac94.is_collection(text):
        readings = sac94.parse_collection(lines, source)
        return [entry for reading in readings for entry in _noted(reading)]
    format = format or sac94.declared_format(text)
    stream = Stream(lines, source)
    readings, failures = [], []
    for layout in LAYOUTS:
        if format in (None, layout.format):
            reading = Reading(stream, layout)
            try:
                readings.append(reading.read(name))
            except AugnetError as error:
                failures.append((reading, error.with_traceback(None)))
    if format and readings:
        return _noted(max(readings, key=lambda reading: (reading.lines, _is_possible(reading))))
    if readings and (chosen := _choose(readings)):
        return _noted(chosen)
    # A damaged file may hold the count of another layout, but it keeps its own header.
    closest = max(failures, key=lambda failure: failure[0].agreed, default=None)
    if closest and (not readings or closest[0].agreed > 1 + max(r.agreed for r in readings)):
        raise closest[1]
    raise _undecided(stream, readings)


def _choose(readings: list[Reading]) -> Reading | None:
    if _is_unmistakable(readings[0]):
        return readings[0]
    lined = [reading for reading in readings if reading.lines]
    wrapped = [r for r in readings if not (r.lines or r.layout.is_by_item) and _is_possible(r)]
    if possible := list(filter(_is_possible, lined)):
        return _by_lines(possible, wrapped)
    rival = any(reading.layout.states_optimum for reading in wrapped)
    if lined and not (rival and all(map(evidence.could_agree_by_chance, lined))):
        return _by_lines(lined, [])
    return _by_optimum(wrapped)


def _by_lines(lined: list[Reading], wrapped: list[Reading]) -> Reading | None:
    """The reading that the line breaks single out, unless they may be mere wrapping."""
    best = max(reading.lines for reading in lined)
    found = [reading for reading in lined if reading.lines == best]
    for reading in found:
        if reading.layout == SAC94 and sac94.sets_optimum_apart(reading.stream):
            return None if any(_is_sounder(other, reading) for other in found) else reading
    chosen = found[0] if len(found) == 1 else _soundest(found)
    if chosen is None:
        return None
    rivals = [reading for reading in wrapped if reading.has_header_line]
    if any(_is_sounder(rival, chosen) for rival in rivals):
        return None
    if chosen.layout.is_by_item and len(set(chosen.stream.widths[1:-1])) == 1:
        # Any file wrapped at m + 1 numbers a line has these line breaks.
        problem = chosen.entries[0].problem
        rivals = [rival for rival in rivals if not _is_sounder(chosen, rival)]
        if not all(evidence.is_more_even(problem, r.entries[0].problem) for r in rivals):
            return None
    return chosen


def _by_optimum(wrapped: list[Reading]) -> Reading | None:
    """Where the line breaks say nothing, only a possible optimum can speak for a layout."""
    found = [reading for reading in wrapped if reading.layout.states_optimum]
    if not found:
        return None
    stream = found[0].stream
    if evidence.lines_show_another_order(stream, found[0].layout.counted):
        return None
    if len(stream.widths) > 1 and 2 * stream.widths[0] < max(stream.widths):
        found = [reading for reading in found if reading.has_header_line] or found
    return found[0] if len(found) == 1 else _soundest(found)


def _soundest(readings: list[Reading]) -> Reading | None:
    """The reading in which the items fit, if in all others many do not."""
    best = max(readings, key=evidence.fitting_share)
    is_usual = best.layout.format in ("orlib", "sac94") and best.layout.states_optimum
    if not is_usual and best.entries[0].problem.requirements.size < _LARGE:
        return None
    return best if all(_is_sounder(best, r) for r in readings if r is not best) else None


def _is_sounder(one: Reading, other: Reading) -> bool:
    share = evidence.fitting_share(one)
    return share >= 0.75 and evidence.fitting_share(other) <= share - 0.25


def _is_unmistakable(reading: Reading) -> bool:
    """No other layout has both OR-Library's count of problems and its line breaks."""
    return reading.layout == COUNTED and reading.lines == Lines.ROWS


def _is_possible(reading: Reading) -> bool:
    return all(map(evidence.optimum_is_possible, reading.entries))


def _noted(reading: Reading) -> list[Entry]:
    """A reading's entries, which say how they were read."""
    layout, stream = reading.layout, reading.stream
    notes: list[str] = [f"Read as {layout.format}: {layout}."] * (not _is_unmistakable(reading))
    if after := [number for number, words in stream.after if re.search(r"\d", "".join(words))]:
        notes.append(f"Passed over the text after the numbers, on line {listed(after)}.")
    entries = []
    for entry in reading.entries:
        own = [*notes, *entry.notes]
        if not evidence.optimum_is_possible(entry):
            own.append(
                Caution(
                    f"{entry.problem.name} states an optimum of {exact(entry.stated_optimum or 0)}"
                    ", which these numbers cannot have. Check the file and its layout."
                )
            )
        entries.append(replace(entry, notes=tuple(own)))
    return entries


def _undecided(stream: Stream, readings: list[Reading]) -> InputError:
    lined = [reading for reading in readings if reading.lines]
    candidates = lined if len(lined) > 1 else readings
    options = {r.layout.format: f"--format {r.layout.format} ({r.layout})" for r in candidates}
    doubt = (
        "these numbers can be read in more than one way, and neither the line breaks nor a stated "
        "optimum settle it"
        if len(options) > 1
        else "the count of these numbers suits one layout, but the line breaks or the stated "
        "optimum do not"
    )
    return stream.error(0, f"{doubt}. If one is right, give {'; or '.join(options.values())}.")
