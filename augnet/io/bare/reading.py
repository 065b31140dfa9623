"""Read a file of bare numbers, in the layout that is given or in the named one that suits it.

Several layouts hold equally many numbers, so counting cannot choose. Each is tried, and one is
accepted only if it alone agrees with the file: with its line breaks, and with its stated optimum.
"""

import re
from collections.abc import Sequence

from augnet.errors import SettingsError
from augnet.io.bare import layout_choice, messages, named_problems, plausibility
from augnet.io.bare.layout_match import Failure, LayoutMatch, LineAgreement
from augnet.io.bare.layouts import (
    COUNTED_ORLIB,
    NAMED_LAYOUTS,
    UNNAMED_LAYOUTS,
    NumberLayout,
    user_layout,
)
from augnet.io.bare.number_stream import NumberStream, is_plain_number, split_lines
from augnet.io.bare.writing import SAC94_MARK
from augnet.io.entry import Entry
from augnet.io.input_file import InputFile
from augnet.io.read_errors import Caution, ReadError, short_list

FORMAT_NAMES = (*dict.fromkeys(layout.format for layout in NAMED_LAYOUTS), "pisinger")
_TABLE_HEADER = re.compile(r"[^\W\d_]\w*\W*[,;\t|].*[^\W\d_]|[^\W\d_].*[,;|].*[^\s,;|]")
_WEIGHT_FIRST = re.compile(r"(?i)(?<!\w)weights?[ \t,;]+(value|profit)s?\b(?![ \t,;]+weight)")


def recognises(text: str) -> bool:
    """Tell whether a text is bare numbers, perhaps under a title, rather than a table.

    Parameters
    ----------
    text : str
        The content of a file.

    Returns
    -------
    bool
        True if `parse` is the reader for it.
    """
    if named_problems.is_sac94(text) or named_problems.is_pisinger(text):
        return True
    raw_lines = [line[:5000] for line in text[:200_000].split("\n", 1000)[:1000]]
    lines = split_lines("\n".join(raw_lines))[:50]
    numeric = [all(map(is_plain_number, words[:200])) for _, words in lines[:6]]
    if True not in numeric:
        return False
    first = numeric.index(True)
    raw = [re.sub(r"//.*|#.*", "", raw_lines[number - 1]) for number, _ in lines]
    in_cells = re.search(r"[,;]|^\t|\t\t", raw[first]) is not None and len(lines) > 1
    if any(_TABLE_HEADER.search(line[:500]) for line in raw[: 50 if in_cells else first + 3]):
        return False
    is_untitled = all(len(words) == 1 for _, words in lines[:first])
    return (is_untitled and not in_cells) or len(lines[first][1]) <= 3


def parse(
    text: str, source: str, name: str, format: str | None, layout: str | None = None
) -> list[Entry]:
    """Read the problems in a text of bare numbers.

    Parameters
    ----------
    text : str
        The content of a file.
    source : str
        The file's name, for messages.
    name : str
        The name for the problems.
    format : str or None
        The name of a format, such as "orlib". With None, the one that suits the text is used.
    layout : str, optional
        The order of the numbers, as for `augnet.load`. It takes the place of `format`.

    Returns
    -------
    list of Entry
        The problems, with a note on the layout in which they were read.

    Raises
    ------
    InputError
        If the numbers do not fill the layout, or suit more than one.
    SettingsError
        If `layout` is not a layout.
    """
    if layout is not None:
        told = [user_layout(layout)]
    elif format == "pisinger" or (format is None and named_problems.is_pisinger(text)):
        return messages.named_entries(named_problems.read_pisinger(text, source, name), source)
    elif format in (None, "sac94") and named_problems.is_sac94(text):
        return messages.named_entries(named_problems.read_sac94(text, source), source)
    else:
        format = format or ("sac94" if text.startswith(SAC94_MARK) else None)
        told = [one for one in NAMED_LAYOUTS if one.format == format]
    stream = NumberStream(split_lines(text), source)
    matches, nearest = _try_layouts(stream, name, told or NAMED_LAYOUTS)
    if matches and _is_unmistakable(matches[0]):
        return messages.entries_with_notes(matches[0], [])
    if not matches and nearest:
        raise messages.why_unfilled(nearest) if told else messages.why_unknown(nearest)
    return _read_as_told(text, matches) if told else _read_by_content(text, matches, nearest)


def is_bare_file(file: InputFile) -> bool:
    """Tell whether a file is to be read as bare numbers, by its options or else by its content."""
    options = file.options
    return not options.describes_table and (options.layout is not None or recognises(file.text))


def read_problems(file: InputFile) -> list[Entry]:
    """Return the problems in a file of bare numbers."""
    options = file.options
    columns = options.ignore_columns or options.copies_column or options.group_column
    if options.chooses_cells or columns:
        raise SettingsError(f"{file.source} holds bare numbers, with no columns or rows to choose.")
    if file.max_cells is not None:
        # A short first number may count problems, and a longer one is more likely to count items.
        count = re.match(r"(?:\D.*\n)*?\s*(\d{1,3})[ \t]*\n", file.text[:2000])
        named = len(re.findall(r"(?im)^[ \t]*(?:problem|n)\b", file.text))
        problems = max(named, int(count[1]) if count else 1)
        file.check_cells(len(file.text.replace(",", " ").replace(";", " ").split()), problems)
    return parse(file.text, file.source, file.name, options.format, options.layout)


def _read_as_told(text: str, matches: list[LayoutMatch]) -> list[Entry]:
    """Take the best match of the layouts that were given, and say where the file contradicts it."""
    match = max(matches, key=lambda match: (match.lines, plausibility.optima_are_possible(match)))
    notes = [messages.layout_note(match)]
    if plausibility.lines_contradict(match):
        notes.append(Caution("The file's line breaks contradict this order of the numbers."))
    if _states_weight_first(match, text):
        notes.append(Caution("The file says that each weight comes before its value."))
    return messages.entries_with_notes(match, notes, is_told=True)


def _read_by_content(text: str, matches: list[LayoutMatch], nearest: Failure | None) -> list[Entry]:
    """Take the one match of a named layout that agrees with the file."""
    stream, name = matches[0].stream, matches[0].name
    candidates = layout_choice.agreeing(matches)
    if candidates and all(match.lines < LineAgreement.EXACT for match in candidates):
        unnamed, _ = _try_layouts(stream, name, UNNAMED_LAYOUTS)
        exactly = [match for match in unnamed if match.lines == LineAgreement.EXACT]
        candidates = layout_choice.agreeing(candidates + exactly)
    if won := layout_choice.winner(candidates):
        match, others = won
        if _states_weight_first(match, text):
            swapped = match.layout.text.replace("value requirements", "requirements value")
            other = LayoutMatch(stream, NumberLayout("", swapped), name).read()
            fact = f"{stream.source} seems to give each weight before its value, which is unusual."
            raise ReadError(fact, messages.remedy_for(other), messages.OTHER_ORDER)
        notes = [messages.layout_note(match)]
        if formats := dict.fromkeys(other.layout.format for other in others):
            fact = f"The numbers also suit {short_list(formats)}, which is less likely."
            notes.append(Caution.advising(fact, *map(messages.remedy_for, others[:2])))
        return messages.entries_with_notes(match, notes)
    # A damaged file may hold the count of another layout, but it keeps its own header.
    if nearest and all(nearest.match.parts_agreed > 1 + one.parts_agreed for one in matches):
        raise messages.why_unknown(nearest)
    raise messages.why_undecided(stream, matches, candidates)


def _try_layouts(
    stream: NumberStream, name: str, layouts: Sequence[NumberLayout]
) -> tuple[list[LayoutMatch], Failure | None]:
    """Return the layouts that the numbers fill, and of the others the one that got furthest."""
    matches, failures = [], []
    for layout in layouts:
        match = LayoutMatch(stream, layout, name)
        try:
            matches.append(match.read())
        except ReadError as error:
            failures.append(Failure(match, error.with_traceback(None)))
        if matches and _is_unmistakable(matches[0]):
            break
    return matches, max(failures, key=lambda failure: failure.match.parts_agreed, default=None)


def _is_unmistakable(match: LayoutMatch) -> bool:
    """Tell whether the file has OR-Library's count of problems and line breaks, as no other has."""
    return match.layout == COUNTED_ORLIB and match.lines >= LineAgreement.ROWS


def _states_weight_first(match: LayoutMatch, text: str) -> bool:
    """Tell whether pairs were read value first, though a title or comment says "weight value"."""
    return match.layout.format == "pairs" and _WEIGHT_FIRST.search(text[:2000]) is not None
