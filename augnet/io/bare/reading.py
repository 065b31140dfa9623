"""Read a file of bare numbers, in the layout that is given or in the one that the file shows.

Several layouts hold equally many numbers, so counting cannot choose. One is taken only if the file
supports no other as well, and one that is given is refused if the file supports another better.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from augnet.errors import InputError, SettingsError
from augnet.io.bare import evidence, layouts, named_problems
from augnet.io.bare.layout_match import (
    COMMENT,
    LayoutMatch,
    NumberStream,
    is_plain_number,
    split_lines,
)
from augnet.io.entry import Entry
from augnet.io.input_file import InputFile
from augnet.io.options import SEPARATORS
from augnet.io.read_errors import SEVERAL_KNAPSACKS, Caution, ReadError, Remedy, short_list
from augnet.io.table.range_and_headings import GIVE_RANGE, NAME_THE_COLUMNS, NAME_THE_ROWS

FORMAT_NAMES = (*{layout.format for layout in layouts.NAMED_LAYOUTS}, "pisinger")
_TABLE_HEADER = re.compile(r"[^\W\d_]\w*\W*[,;\t|].*[^\W\d_]|[^\W\d_].*[,;|].*[^\s,;|]")
_WORDS = f"{', '.join(layouts.WORDS)} and each(…) for what every item has"
_SAY_THE_ORDER = Remedy(f"say their order, in the words {_WORDS}", "layout")
_UNSETTLED = "nothing in the file settles the order of these numbers."
Failures = dict[LayoutMatch, str]  # each with the reason why the numbers did not fill its layout


def recognises(file: InputFile) -> bool:
    """Tell whether a file is bare numbers, perhaps under a title, rather than a table."""
    if file.options.chooses_cells or file.options.layout is not None:
        return file.options.layout is not None
    if named_problems.is_sac94(file.text) or named_problems.is_pisinger(file.text):
        return True
    start = [COMMENT.sub("", line[:5000]) for line in file.text[:200_000].split("\n", 1000)[:1000]]
    lines = split_lines("\n".join(start), SEPARATORS.get(file.options.separator or ""))[:50]
    numeric = [all(map(is_plain_number, words[:200])) for _, words in lines[:6]]
    if True not in numeric:
        return False
    first, raw = numeric.index(True), [start[number - 1] for number, _ in lines]
    in_cells = re.search(r"[,;|]|^\t|\t\t", raw[first]) is not None and len(lines) > 1
    if any(_TABLE_HEADER.search(line[:500]) for line in raw[: 50 if in_cells else first + 3]):
        return False
    is_untitled = all(len(line.split()) == 1 for line in raw[:first])
    return (is_untitled and not in_cells) or len(lines[first][1]) <= 3


def read_problems(file: InputFile) -> list[Entry]:
    """Return the problems in a file of bare numbers, with a note on the layout."""
    text, source, options = file.text, file.source, file.options
    columns = options.ignore_columns or options.copies_column or options.group_column
    if options.chooses_cells or columns:
        raise SettingsError(f"{source} holds bare numbers, with no columns or rows to choose.")
    if file.max_cells is not None:
        # A short first number may count problems, and a longer one is more likely to count items.
        count = re.match(r"(?:\D.*\n)*?\s*(\d{1,3})[ \t]*\n", text[:2000])
        named = len(re.findall(r"(?im)^[ \t]*(?:problem|n)\b", text))
        problems = max(named, int(count[1]) if count else 1)
        file.check_cells(len(re.findall(r"[^\s,;]+", text)), problems)
    told = "layout" if options.layout is not None else options.format
    if told == "pisinger" or (told is None and named_problems.is_pisinger(text)):
        matches = named_problems.read_pisinger(text, source, file.name)
    elif told in (None, "sac94") and named_problems.is_sac94(text):
        matches = named_problems.read_sac94(text, source)
    else:
        match = _chosen_match(file)
        how = f"Read as {match.layout.format}: {match.layout}, so {match.first_item}."
        return _entries(match, [] if match.layout == layouts.COUNTED_ORLIB else [how])
    if not matches:
        raise InputError(f"{source} holds no problem in this format.")
    for match in matches:
        is_plain_pairs = told is None and len(match.layout.parts[-1].words) == 2
        if is_plain_pairs and not (match.entries[0].stated_optimum and evidence.claims_hold(match)):
            as_read = Remedy(f"read it so that {match.first_item}", "format", "pisinger")
            raise match.stream.error(0, _UNSETTLED, as_read, GIVE_RANGE, NAME_THE_COLUMNS)
    how = f"Read as {matches[0].layout.format}: {matches[0].layout}."
    return [entry for match in matches for entry in _entries(match, [how])]


def _chosen_match(file: InputFile) -> LayoutMatch:
    """Return the layout that was given, unless the file contradicts it, or else the only one."""
    options, start = file.options, file.text[:2000]
    text = re.sub(f"{layouts.VALUE_FIRST}|{layouts.WEIGHT_FIRST}", "", start) + file.text[2000:]
    stream = NumberStream(split_lines(text, SEPARATORS.get(options.separator or "")), file.source)
    named, failures = _try(layouts.NAMED_LAYOUTS, stream, file.name)
    unnamed = () if any(map(evidence.needs_no_rivals, named)) else layouts.UNNAMED_LAYOUTS
    rivals = evidence.rivals(named, _try(unnamed, stream, file.name)[0])
    if options.layout is None and options.format is None:
        best = _distinct(evidence.best_supported(rivals, start))
        if not best:
            raise _why_unknown(stream, failures, is_filled=bool(named))
        if len(best) == 1 and evidence.is_proven(best[0], rivals):
            return best[0]
        raise _ask(stream, _UNSETTLED, best)
    told = [one for one in layouts.NAMED_LAYOUTS if one.format == options.format]
    own, failures = _try(told or [layouts.user_layout(options.layout or "")], stream, file.name)
    if not own:
        nearest = max(failures, key=lambda one: one.parts_agreed)
        fact = f"{failures[nearest]} The numbers were read as {nearest.layout}."
        raise ReadError(fact, _SAY_THE_ORDER)
    best = evidence.best_supported(own + rivals, start)
    for match in sorted(own, key=lambda one: not one.is_exact):
        if any(_is_same(match, one) for one in best):
            return match
    what = "line breaks" if not own[0].is_exact else "heading, optimum or packing"
    raise _ask(stream, f"{own[0].layout} is contradicted by the file's {what}.", _distinct(best))


def _try(
    tried: Sequence[layouts.NumberLayout], stream: NumberStream, name: str
) -> tuple[list[LayoutMatch], Failures]:
    """Return the layouts that the numbers fill, and those that they do not."""
    matches, failures = [], {}
    for match in (LayoutMatch(stream, layout, name) for layout in tried):
        try:
            matches.append(match.read())
        except ReadError as error:
            failures[match] = error.fact
    return matches, failures


def _is_same(one: LayoutMatch, other: LayoutMatch) -> bool:
    return [x.problem for x in one.entries] == [x.problem for x in other.entries]


def _distinct(matches: list[LayoutMatch]) -> list[LayoutMatch]:
    """Leave out each match that makes the same problems as an earlier one."""
    return [x for i, x in enumerate(matches) if not any(_is_same(x, y) for y in matches[:i])]


def _ask(stream: NumberStream, fact: str, matches: list[LayoutMatch]) -> ReadError:
    """Return an error that shows the first item in each of these layouts, with its option."""
    formats, remedies = [match.layout.format for match in matches], []
    for match in matches[:4]:
        purpose, format = f"read it so that {match.first_item}", match.layout.format
        if format not in ("", "layout") and formats.count(format) == 1:
            remedies.append(Remedy(purpose, "format", format))
        else:
            remedies.append(Remedy(purpose, "layout", match.layout.text))
    return stream.error(0, fact, *remedies, _SAY_THE_ORDER)


def _why_unknown(stream: NumberStream, failures: Failures, is_filled: bool) -> ReadError:
    """Return the error for numbers that no layout suits."""
    widths, (few, many) = stream.widths, sorted([*stream.numbers[:2], 0][:2])
    if len(widths) > 2 and widths[0] == 2 and few > 1 and len(stream.words) == 2 + few + 2 * many:
        fact = f"these seem to be {few:g} capacities, and two numbers an item."
        return stream.error(0, f"{fact} {SEVERAL_KNAPSACKS}")
    if len(widths) > 1 and len(set(widths)) == 1 < widths[0] and not stream.counts_its_lines:
        fact = (
            f"these are {len(widths):,} rows of {widths[0]} numbers. They have no known headings, "
            "and the first row does not count the others. If it should, some are missing."
        )
        under_text = [GIVE_RANGE] if stream.lines[0][0] > 1 else []
        return stream.error(0, fact, *under_text, NAME_THE_COLUMNS, NAME_THE_ROWS, _SAY_THE_ORDER)
    if len(stream.passed_over) > len(widths) or (stream.counts_its_lines and widths[0] == 1):
        fact = "numbers alone are followed by a table with no headings."
        return stream.error(0, fact, GIVE_RANGE, NAME_THE_COLUMNS)
    # The nearest layout's error speaks of items and resources, so the lines must bear it out.
    near = max(failures, key=lambda one: one.parts_agreed)
    header = [1] * near.layout.is_counted + [len(near.layout.header)]
    is_near = widths[: len(header)] == header and (near.parts_agreed > 1 or len(widths) < 3)
    if is_near and not stream.counts_its_lines and (near.parts_agreed > 2 or not is_filled):
        fact = f"Or the file is in another order than the nearest that augnet knows, {near.layout}."
        return ReadError(f"{failures[near]} {fact}", _SAY_THE_ORDER)
    fact = f"these {len(stream.words):,} numbers are in no known order, or some are missing."
    return stream.error(0, fact, _SAY_THE_ORDER)


def _entries(match: LayoutMatch, notes: list[str]) -> list[Entry]:
    """Return a match's entries with `notes`, and with any on skipped text or a wrong optimum."""
    if after := short_list(match.stream.passed_over):
        notes.append(f"Passed over the text after the numbers, on line {after}.")
    if not evidence.claims_hold(match):
        fact = f"{match.name} states an optimum or a packing that cannot be the best."
        notes.append(Caution(f"{fact} Check the file and its layout."))
    return [replace(entry, notes=(*notes, *entry.notes)) for entry in match.entries]
