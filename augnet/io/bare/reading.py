"""Read a file of bare numbers, in the layout that is given or in the named one that suits it.

Several layouts hold equally many numbers, so counting cannot choose. Each is tried, and one is
accepted only if it alone agrees with the file: with its line breaks, and with its stated optimum.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from augnet.base.number_format import exact
from augnet.errors import AugnetError, SettingsError
from augnet.io.advice import SEVERAL_KNAPSACKS, Caution, Note, ReadError, Remedy, short_list
from augnet.io.bare import layout_choice, pisinger, plausibility, sac94
from augnet.io.bare.layout_match import LayoutMatch, LineAgreement
from augnet.io.bare.layouts import (
    COUNTED_ORLIB,
    NAMED_LAYOUTS,
    UNNAMED_LAYOUTS,
    USER_FORMAT,
    WORDS,
    Layout,
    user_layout,
)
from augnet.io.bare.number_stream import NumberStream, is_plain_number, split_lines
from augnet.io.entry import Entry
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions

FORMAT_NAMES = (*dict.fromkeys(layout.format for layout in NAMED_LAYOUTS), "pisinger")
Failure = tuple[LayoutMatch, AugnetError]
_TABLE_HEADER = re.compile(r"[^\W\d_]\w*\W*[,;\t|].*[^\W\d_]|[^\W\d_].*[,;|].*[^\s,;|]")
_WEIGHT_FIRST = re.compile(r"(?i)(?<!\w)weights?[ \t,;]+(value|profit)s?\b(?![ \t,;]+weight)")
_OTHER_ORDER = Remedy("read the numbers in another order", "layout")
_SAY_THE_ORDER = Remedy(
    f"say their order, in the words {', '.join(WORDS)} and each(…) for what every item has",
    "layout",
)
_NAME_THE_COLUMNS = Remedy("name the columns, with commas between and one of them value", "columns")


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
    if sac94.is_collection(text) or pisinger.recognises(text):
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
        return _read_as_told(text, source, name, [user_layout(layout)])
    if format == "pisinger" or (format is None and pisinger.recognises(text)):
        return pisinger.parse(text, source, name)
    if format in (None, "sac94") and sac94.is_collection(text):
        matches = sac94.parse_collection(split_lines(text), source)
        note = Note(f"Read as sac94: {matches[0].layout}.")
        return [entry for match in matches for entry in _with_notes(match, [note])]
    if format := format or ("sac94" if text.startswith(sac94.MARK) else None):
        layouts = [layout for layout in NAMED_LAYOUTS if layout.format == format]
        return _read_as_told(text, source, name, layouts)
    return _read_by_content(text, source, name)


def is_bare_file(file: InputFile) -> bool:
    """Tell whether a file is to be read as bare numbers, by its options or else by its content."""
    options = file.options
    if options.columns or options.range:
        return False
    return options.layout is not None or recognises(file.text)


def read_problems(file: InputFile) -> list[Entry]:
    """Return the problems in a file of bare numbers."""
    options = file.options
    if _chooses_cells(options):
        raise SettingsError(
            f"{file.source} holds bare numbers, so it has no columns or rows to choose."
        )
    if file.max_cells is not None:
        problems = _most_problems(file.text)
        spaced = file.text.replace(",", " ").replace(";", " ")
        enough = min(file.max_cells * problems, len(spaced))
        file.check_cells(len(spaced.split(None, enough)), problems)
    return parse(file.text, file.source, file.name, options.format, options.layout)


def _chooses_cells(options: ReadOptions) -> bool:
    columns = options.value_column or options.copies_column or options.group_column
    return bool(
        columns or options.ignore_columns or options.ignore_rows or options.columns or options.range
    )


def _most_problems(text: str) -> int:
    """Return how many problems a text may hold, without reading its numbers."""
    if sac94.is_collection(text) or pisinger.recognises(text):
        return max(len(re.findall(r"(?im)^[ \t]*(?:problem|n)\b", text)), 1)
    first = re.search(r"(?m)^[ \t]*(\d.*)", text[:2000])
    count = first[1].strip() if first else ""
    # A longer first number is more likely to count items.
    return max(int(count), 1) if count.isdecimal() and len(count) <= 3 else 1


def _read_as_told(text: str, source: str, name: str, layouts: Sequence[Layout]) -> list[Entry]:
    """Read the text in the best of these layouts, and say where the file contradicts it."""
    matches, failures = _try_layouts(NumberStream(split_lines(text), source), name, layouts)
    if not matches:
        nearest, error = max(failures, key=lambda failure: failure[0].parts_agreed)
        if isinstance(error, ReadError):
            error.fact += f" The numbers were read as {nearest.layout}."
            error.remedies += (_SAY_THE_ORDER,)
        raise error
    match = max(matches, key=lambda match: (match.lines, plausibility.optima_are_possible(match)))
    if _is_unmistakable(match):
        return _with_notes(match, [])
    notes = [_layout_note(match)]
    if match.lines < LineAgreement.ROWS and (
        match.layout.is_by_item or not plausibility.may_be_wrapped(match)
    ):
        notes.append(Caution("The file's line breaks contradict this order of the numbers."))
    if _is_said_otherwise(match, text):
        notes.append(Caution("The file says that each weight comes before its value."))
    return _with_notes(match, notes, is_told=True)


def _read_by_content(text: str, source: str, name: str) -> list[Entry]:
    """Read the text in the one named layout that agrees with it."""
    stream = NumberStream(split_lines(text), source)
    matches, failures = _try_layouts(stream, name, NAMED_LAYOUTS)
    if matches and _is_unmistakable(matches[0]):
        return _with_notes(matches[0], [])
    candidates = layout_choice.agreeing(matches)
    if candidates and all(match.lines < LineAgreement.EXACT for match in candidates):
        unnamed, _ = _try_layouts(stream, name, UNNAMED_LAYOUTS)
        exactly = [match for match in unnamed if match.lines == LineAgreement.EXACT]
        candidates = layout_choice.agreeing(candidates + exactly)
    if won := layout_choice.winner(candidates):
        match, others = won
        if _is_said_otherwise(match, text):
            swapped = match.layout.text.replace("value requirements", "requirements value")
            other = LayoutMatch(stream, Layout("", swapped), name).read()
            fact = f"{source} seems to give each weight before its value, which is unusual."
            raise ReadError(fact, _offer(other), _OTHER_ORDER)
        notes = [_layout_note(match)]
        if formats := dict.fromkeys(other.layout.format for other in others):
            fact = f"The numbers also suit {short_list(formats)}, which is less likely."
            notes.append(Caution.advising(fact, *map(_offer, others[:2])))
        return _with_notes(match, notes)
    # A damaged file may hold the count of another layout, but it keeps its own header.
    nearest = max(failures, key=lambda failure: failure[0].parts_agreed, default=None)
    if nearest and all(nearest[0].parts_agreed > 1 + match.parts_agreed for match in matches):
        raise _why_unknown(stream, *nearest)
    raise _why_undecided(stream, matches, candidates)


def _try_layouts(
    stream: NumberStream, name: str, layouts: Sequence[Layout]
) -> tuple[list[LayoutMatch], list[Failure]]:
    """Return the layouts that the stream's numbers fill, and why each of the others failed."""
    matches, failures = [], []
    for layout in layouts:
        match = LayoutMatch(stream, layout, name)
        try:
            matches.append(match.read())
        except AugnetError as error:
            failures.append((match, error.with_traceback(None)))
        if matches and _is_unmistakable(matches[0]):
            break
    return matches, failures


def _is_unmistakable(match: LayoutMatch) -> bool:
    """Tell whether the file has OR-Library's count of problems and line breaks, as no other has."""
    return match.layout == COUNTED_ORLIB and match.lines >= LineAgreement.ROWS


def _is_said_otherwise(match: LayoutMatch, text: str) -> bool:
    """Tell whether pairs were read value first, though a title or comment says "weight value"."""
    return match.layout.format == "pairs" and _WEIGHT_FIRST.search(text[:2000]) is not None


def _layout_note(match: LayoutMatch) -> Note:
    layout = match.layout
    if layout.format == USER_FORMAT:
        return Note(f"In this layout, {match.describe_first_item()}.")
    fact = f"Read as {layout.format}: {layout}, so {match.describe_first_item()}."
    return Note.advising(fact, _OTHER_ORDER)


def _offer(match: LayoutMatch) -> Remedy:
    """Return the option that reads a file in this way, with what would come of its first item."""
    purpose, layout = f"read it so that {match.describe_first_item()}", match.layout
    if layout.is_counted:
        return Remedy(purpose, "format", layout.format)
    return Remedy(purpose, "layout", layout.text)


def _with_notes(match: LayoutMatch, notes: Sequence[Note], is_told: bool = False) -> list[Entry]:
    """Return a match's entries with `notes`, and with any on skipped text or a wrong optimum."""
    after = [number for number, words in match.stream.after if re.search(r"\d", "".join(words))]
    if after:
        notes = [
            *notes,
            Note(f"Passed over the text after the numbers, on line {short_list(after)}."),
        ]
    entries = []
    for entry in match.entries:
        own = [*notes, *entry.notes]
        is_possible = plausibility.optimum_is_possible(entry)
        if not is_possible or (is_told and not plausibility.optimum_is_true(entry)):
            own.append(
                Caution(
                    f"{entry.problem.name} states an optimum of {exact(entry.stated_optimum or 0)}"
                    ", which these numbers cannot have. Check the file and its layout."
                )
            )
        entries.append(replace(entry, notes=tuple(own)))
    return entries


def _why_undecided(
    stream: NumberStream, matches: list[LayoutMatch], candidates: list[LayoutMatch]
) -> ReadError:
    """Return the error for numbers that fill some layouts, of which none stands out."""
    if agreeing := [match for match in candidates if match.lines >= LineAgreement.ROWS]:
        fact = "neither the line breaks nor a stated optimum settle the order of these numbers."
        return stream.error(0, fact, *dict.fromkeys(map(_offer, agreeing[:4])), _SAY_THE_ORDER)
    # No option is offered ready-made here, since the line breaks speak for none.
    suited = "; or ".join(
        f"{match.layout}, in which {match.describe_first_item()}"
        for match in (candidates or matches)[:3]
    )
    fact = (
        f"the order of these numbers cannot be told. Their count suits {suited}. But the line "
        "breaks do not confirm that."
    )
    return stream.error(0, fact, _SAY_THE_ORDER)


def _why_unknown(stream: NumberStream, nearest: LayoutMatch, error: AugnetError) -> AugnetError:
    """Return the error for numbers that no layout suits. `error` is that of the nearest one."""
    if not isinstance(error, ReadError):
        return error
    widths = stream.widths
    if len(widths) > 2:
        if _may_be_several_knapsacks(stream):
            fact = f"these seem to be {widths[1]} capacities, and two numbers for each item."
            return stream.error(2, f"{fact} {SEVERAL_KNAPSACKS}")
        if len(set(widths)) == 1 < widths[0]:
            fact = (
                f"these are {len(widths):,} rows of {widths[0]} numbers. They have no headings, "
                "and the first row does not count the others."
            )
            return stream.error(0, fact, _NAME_THE_COLUMNS, _SAY_THE_ORDER)
        has_a_line_an_item = len(set(widths[1:])) == 1 and len(widths) - 1 == stream.numbers[0]
        if has_a_line_an_item or nearest.parts_agreed < 2 < len(widths) - 1:
            fact = f"these {len(stream.words):,} numbers are in no order that augnet knows."
            return stream.error(0, fact, _SAY_THE_ORDER)
    error.fact += (
        f" Or the file is in another order than the nearest that augnet knows, {nearest.layout}."
    )
    error.remedies += (_SAY_THE_ORDER,)
    return error


def _may_be_several_knapsacks(stream: NumberStream) -> bool:
    """Tell whether two counts are followed by a line of capacities, and a pair for each item."""
    counts, knapsacks = stream.numbers[:2].tolist(), stream.widths[1]
    items = (len(stream.words) - 2 - knapsacks) / 2
    return stream.widths[0] == 2 and knapsacks > 1 and sorted(counts) == sorted([items, knapsacks])
