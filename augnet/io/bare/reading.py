"""Tell the layouts of bare numbers apart.

Several hold equally many numbers, so counting cannot do it. Each is tried, and one is accepted only
if it alone agrees with the file: with its line breaks, and with the optimum that it states.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from augnet.base.number_format import exact
from augnet.errors import AugnetError, InputError
from augnet.io.bare import layout_choice, pisinger, plausibility, sac94
from augnet.io.bare.layouts import COUNTED, LAYOUTS, UNKNOWN, Layout, LayoutMatch, LineAgreement
from augnet.io.bare.number_stream import NumberStream, is_number, split_lines
from augnet.io.entry import Caution, Entry, short_list

_TABLE_HEADER = re.compile(r"[^\W\d_]\w*\W*[,;\t|].*[^\W\d_]|[^\W\d_].*[,;|].*[^\s,;|]")
_WEIGHT_FIRST = re.compile(r"(?i)(?<!\w)weights?[ \t,;]+(value|profit)s?\b(?![ \t,;]+weight)")


def recognises(text: str) -> bool:
    """Whether the text is bare numbers, perhaps under a title, rather than a table."""
    if sac94.is_collection(text) or pisinger.recognises(text):
        return True
    raw_lines = [line[:5000] for line in text[:200_000].split("\n", 1000)[:1000]]
    lines = split_lines("\n".join(raw_lines))[:50]
    numeric = [all(map(is_number, words[:200])) for _, words in lines[:6]]
    if True not in numeric:
        return False
    first = numeric.index(True)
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
    format = format or ("sac94" if text.startswith(sac94.MARK) else None)
    stream = NumberStream(lines, source)
    layouts = [layout for layout in LAYOUTS if format in (None, layout.format)]
    readings, failures = _attempts(stream, name, layouts)
    if readings and (format or _is_unmistakable(readings[0])):
        return _noted(max(readings, key=lambda r: (r.lines, plausibility.is_possible(r))))
    rivals = layout_choice.agreeing(readings)
    if rivals and all(reading.lines < LineAgreement.EXACT for reading in rivals):
        unknown = [r for r in _attempts(stream, name, UNKNOWN)[0] if r.lines == LineAgreement.EXACT]
        rivals = layout_choice.agreeing(rivals + unknown)
    if won := layout_choice.winner(rivals):
        entries = _noted(*won)
        if entries[0].format == "pairs" and _WEIGHT_FIRST.search(text[:2000]):
            raise InputError(
                f"{source} seems to give each weight before its value. Make it a table that "
                "begins with the line weight,value; or if the values come first, give "
                "--format pairs."
            )
        return entries
    # A damaged file may hold the count of another layout, but it keeps its own header.
    closest = max(failures, key=lambda failure: failure[0].agreed, default=None)
    if closest and (not readings or closest[0].agreed > 1 + max(r.agreed for r in readings)):
        raise closest[1]
    raise _undecided(stream, readings, rivals)


def _attempts(
    stream: NumberStream, name: str, layouts: Sequence[Layout]
) -> tuple[list[LayoutMatch], list[tuple[LayoutMatch, AugnetError]]]:
    readings, failures = [], []
    for layout in layouts:
        reading = LayoutMatch(stream, layout, name)
        try:
            readings.append(reading.read())
        except AugnetError as error:
            failures.append((reading, error.with_traceback(None)))
        if readings and _is_unmistakable(readings[0]):
            break
    return readings, failures


def _is_unmistakable(reading: LayoutMatch) -> bool:
    """No other layout has both OR-Library's count of problems and its line breaks."""
    return reading.layout == COUNTED and reading.lines >= LineAgreement.ROWS


def _noted(reading: LayoutMatch, rivals: Sequence[LayoutMatch] = ()) -> list[Entry]:
    """A reading's entries, which say how they were read."""
    layout, stream = reading.layout, reading.stream
    notes: list[str] = [f"Read as {layout.format}: {layout}."] * (not _is_unmistakable(reading))
    if formats := dict.fromkeys(r.layout.format for r in rivals):
        note = f"The numbers also suit --format {short_list(formats)}, which is less likely."
        notes.append(Caution(note))
    if after := [number for number, words in stream.after if re.search(r"\d", "".join(words))]:
        notes.append(f"Passed over the text after the numbers, on line {short_list(after)}.")
    entries = []
    for entry in reading.entries:
        own = [*notes, *entry.notes]
        if not plausibility.optimum_is_possible(entry):
            own.append(
                Caution(
                    f"{entry.problem.name} states an optimum of {exact(entry.stated_optimum or 0)}"
                    ", which these numbers cannot have. Check the file and its layout."
                )
            )
        entries.append(replace(entry, notes=tuple(own)))
    return entries


def _undecided(
    stream: NumberStream, readings: list[LayoutMatch], rivals: list[LayoutMatch]
) -> InputError:
    known = [reading for reading in rivals if reading.layout.format]
    options: dict[str, str] = {}
    for layout in (reading.layout for reading in (known if len(known) > 1 else readings)):
        options.setdefault(layout.format, f"--format {layout.format} ({layout})")
    if unknown := [reading.layout for reading in rivals if reading not in known]:
        doubt = (
            f"the lines suggest an order that augnet does not read: {unknown[0]}. If so, write "
            "the problem as a table or as JSON"
        )
    elif len(options) > 1:
        doubt = (
            "these numbers can be read in more than one way, and neither the line breaks nor a "
            "stated optimum settle it"
        )
    else:
        doubt = (
            "the count of these numbers suits one layout, but the line breaks or the stated "
            "optimum do not"
        )
    choices = "; or ".join(options.values())
    return stream.error(0, f"{doubt}. If one of these is right, give {choices}.")
