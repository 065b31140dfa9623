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
# A small misreading may look sound by chance, so a rare layout needs many requirements.
_FEW_ITEMS, _LARGE = 4, 100


def recognises(text: str) -> bool:
    """Whether the text is bare numbers, perhaps under a title, rather than a table."""
    if sac94.is_collection(text) or pisinger.recognises(text):
        return True
    lines = split_lines(text[:200_000])[:50]
    numeric = [all(map(is_number, words)) for _, words in lines[:6]]
    if True not in numeric:
        return False
    first = numeric.index(True)
    raw_lines = text[:200_000].split("\n")
    raw = [re.sub(r"//.*|#.*", "", raw_lines[number - 1]) for number, _ in lines]
    in_cells = re.search(r"[,;]|^\t|\t\t", raw[first]) is not None and len(lines) > 1
    if any(_TABLE_HEADER.search(line[:500]) for line in raw[: 50 if in_cells else first + 3]):
        return False
    is_untitled = all(len(words) == 1 for _, words in lines[:first])
    return (is_untitled and not in_cells) or len(lines[first][1]) <= 3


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
    possible = list(filter(_is_possible, lined))
    if lined and all(map(evidence.could_agree_by_chance, lined)) and len(possible + wrapped) > 0:
        rivals = possible + wrapped
        return rivals[0] if rivals == possible[:1] else _by_optimum(rivals)
    if lined:
        return _by_lines(possible or lined, wrapped if possible else [])
    return _by_optimum(wrapped)


def _by_lines(lined: list[Reading], wrapped: list[Reading]) -> Reading | None:
    """The reading that the line breaks single out, unless they may be mere wrapping."""
    best = max(reading.lines for reading in lined)
    found = [reading for reading in lined if reading.lines == best]
    if len(found) > 1 and 1 in found[0].stream.widths[1:3]:  # each value may have a line to itself
        found = [
            r for r in found if r.layout.is_by_item and evidence.explains_every_line(r)
        ] or found
    if len(found) > 1 and _is_rather_orlib(*found):
        found[0].doubts = [reading.layout.format for reading in found[1:]]
        return found[0]
    for reading in found:
        if reading.layout == SAC94 and sac94.sets_optimum_apart(reading.stream):
            several = reading.entries[0].problem.n > 1  # one item's misfit shows nothing
            return None if several and any(_is_sounder(o, reading) for o in found) else reading
    chosen = found[0] if len(found) == 1 else _soundest(found)
    if chosen is None:
        return None
    if (
        best == Lines.PARTS
        and evidence.fitting_share(chosen) < 1
        and evidence.lines_show_another_order(chosen)
    ):
        return None
    is_even = len(set(chosen.stream.widths[:-1])) == 1  # then even the header's line says nothing
    rivals = [reading for reading in wrapped if reading.has_header_line or is_even]
    if any(_is_sounder(rival, chosen) for rival in rivals):
        return None
    if chosen.layout.is_by_item and len(set(chosen.stream.widths[1:-1])) == 1:
        # Any file wrapped at m + 1 numbers a line has these line breaks.
        problem = chosen.entries[0].problem
        rivals = [rival for rival in rivals if not _is_sounder(chosen, rival)]
        if not all(evidence.evenness(problem, r.entries[0].problem) > 3 for r in rivals):
            return None
    return chosen


def _is_rather_orlib(first: Reading, *others: Reading) -> bool:
    """Rows of m + 1 numbers look like items, but OR-Library's order is by far the more common."""
    problem = first.entries[0].problem
    return first.layout.format == "orlib" and all(
        other.layout.format in ("gk", "items")
        and evidence.evenness(other.entries[0].problem, problem) < 6
        for other in others
    )


def _by_optimum(wrapped: list[Reading]) -> Reading | None:
    """Where the line breaks say nothing, only a possible optimum can speak for a layout."""
    found = [
        r
        for r in wrapped
        if r.layout.states_optimum and (r.lines or not evidence.lines_show_another_order(r))
    ]
    if not found:
        return None
    stream = found[0].stream
    if len(stream.widths) > 1 and 2 * stream.widths[0] < max(stream.widths):
        found = [reading for reading in found if reading.has_header_line] or found
    first = found[0]
    if (
        len(found) > 1
        and first.layout.format == "orlib"
        and stream.numbers[2] == 0
        and evidence.fitting_share(first) == 1
    ):
        # The other layouts would take this 0, which says "optimum unknown", for an item's value.
        first.doubts = [reading.layout.format for reading in found[1:]]
        return first
    return first if len(found) == 1 else _soundest(found)


def _soundest(readings: list[Reading]) -> Reading | None:
    """The reading in which the items fit, if in all others many do not."""
    best = max(readings, key=lambda r: (r.entries[0].problem.n > 1, evidence.fitting_share(r)))
    is_usual = best.layout.format in ("orlib", "sac94") and best.layout.states_optimum
    problem = best.entries[0].problem
    if problem.n < _FEW_ITEMS or (not is_usual and problem.requirements.size < _LARGE):
        return None
    rivals = [reading for reading in readings if reading is not best]
    if not all(
        r.entries[0].problem.n == 1 or (_is_sounder(best, r) and evidence.misfit_is_telling(r))
        for r in rivals
    ):
        return None
    best.doubts = list(dict.fromkeys(r.layout.format for r in rivals))
    return best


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
    if reading.doubts:
        note = f"The numbers also suit --format {listed(reading.doubts)}, which is less likely."
        notes.append(Caution(note))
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
    options: dict[str, str] = {}
    for layout in (reading.layout for reading in candidates):
        options.setdefault(layout.format, f"--format {layout.format} ({layout})")
    doubt = (
        "these numbers can be read in more than one way, and neither the line breaks nor a stated "
        "optimum settle it"
        if len(options) > 1
        else "the count of these numbers suits one layout, but the line breaks or the stated "
        "optimum do not"
    )
    return stream.error(0, f"{doubt}. If one is right, give {'; or '.join(options.values())}.")
