"""The notes and errors that say how bare numbers were read, or why they could not be."""

import re
from collections.abc import Sequence
from dataclasses import replace

from augnet.base.number_format import exact
from augnet.errors import AugnetError
from augnet.io.advice import SEVERAL_KNAPSACKS, Caution, ReadError, ReadNote, Remedy, short_list
from augnet.io.bare import plausibility
from augnet.io.bare.layout_match import LayoutMatch, LineAgreement
from augnet.io.bare.layouts import (
    USER_FORMAT,
    WORDS,
)
from augnet.io.bare.number_stream import NumberStream
from augnet.io.entry import Entry

OTHER_ORDER = Remedy("read the numbers in another order", "layout")
SAY_THE_ORDER = Remedy(
    f"say their order, in the words {', '.join(WORDS)} and each(…) for what every item has",
    "layout",
)
_NAME_THE_COLUMNS = Remedy("name the columns, with commas between and one of them value", "columns")


def layout_note(match: LayoutMatch) -> ReadNote:
    """Return the note that gives a layout, and how its first item was read."""
    layout = match.layout
    if layout.format == USER_FORMAT:
        return ReadNote(f"In this layout, {match.describe_first_item()}.")
    fact = f"Read as {layout.format}: {layout}, so {match.describe_first_item()}."
    return ReadNote.advising(fact, OTHER_ORDER)


def remedy_for(match: LayoutMatch) -> Remedy:
    """Return the option that reads a file in this way, with what would come of its first item."""
    purpose, layout = f"read it so that {match.describe_first_item()}", match.layout
    if layout.is_counted:
        return Remedy(purpose, "format", layout.format)
    return Remedy(purpose, "layout", layout.text)


def entries_with_notes(
    match: LayoutMatch, notes: Sequence[ReadNote], is_told: bool = False
) -> list[Entry]:
    """Return a match's entries with `notes`, and with any on skipped text or a wrong optimum."""
    after = [number for number, words in match.stream.after if re.search(r"\d", "".join(words))]
    if after:
        notes = [
            *notes,
            ReadNote(f"Passed over the text after the numbers, on line {short_list(after)}."),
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


def why_undecided(
    stream: NumberStream, matches: list[LayoutMatch], candidates: list[LayoutMatch]
) -> ReadError:
    """Return the error for numbers that fill some layouts, of which none stands out."""
    if agreeing := [match for match in candidates if match.lines >= LineAgreement.ROWS]:
        fact = "neither the line breaks nor a stated optimum settle the order of these numbers."
        return stream.error(0, fact, *dict.fromkeys(map(remedy_for, agreeing[:4])), SAY_THE_ORDER)
    # No option is offered ready-made here, since the line breaks speak for none.
    suited = "; or ".join(
        f"{match.layout}, in which {match.describe_first_item()}"
        for match in (candidates or matches)[:3]
    )
    fact = (
        f"the order of these numbers cannot be told. Their count suits {suited}. But the line "
        "breaks do not confirm that."
    )
    as_table = [_NAME_THE_COLUMNS] if _is_rectangle(stream) else []
    return stream.error(0, fact, SAY_THE_ORDER, *as_table)


def _is_rectangle(stream: NumberStream) -> bool:
    """Tell whether the numbers stand in several rows and columns, as in a table."""
    return len(stream.widths) > 1 and len(set(stream.widths)) == 1 < stream.widths[0]


def why_unknown(stream: NumberStream, nearest: LayoutMatch, error: AugnetError) -> AugnetError:
    """Return the error for numbers that no layout suits. `error` is that of the nearest one."""
    if not isinstance(error, ReadError):
        return error
    widths = stream.widths
    if len(widths) > 2:
        if _may_be_several_knapsacks(stream):
            fact = f"these seem to be {widths[1]} capacities, and two numbers for each item."
            return stream.error(2, f"{fact} {SEVERAL_KNAPSACKS}")
        if _is_rectangle(stream):
            fact = (
                f"these are {len(widths):,} rows of {widths[0]} numbers. They have no headings, "
                "and the first row does not count the others."
            )
            return stream.error(0, fact, _NAME_THE_COLUMNS, SAY_THE_ORDER)
        has_a_line_an_item = len(set(widths[1:])) == 1 and len(widths) - 1 == stream.numbers[0]
        if has_a_line_an_item or nearest.parts_agreed < 2 < len(widths) - 1:
            fact = f"these {len(stream.words):,} numbers are in no order that augnet knows."
            return stream.error(0, fact, SAY_THE_ORDER)
    error.fact += (
        f" Or the file is in another order than the nearest that augnet knows, {nearest.layout}."
    )
    error.remedies += (SAY_THE_ORDER,)
    return error


def _may_be_several_knapsacks(stream: NumberStream) -> bool:
    """Tell whether two counts are followed by a line of capacities, and a pair for each item."""
    counts, knapsacks = stream.numbers[:2].tolist(), stream.widths[1]
    items = (len(stream.words) - 2 - knapsacks) / 2
    return stream.widths[0] == 2 and knapsacks > 1 and sorted(counts) == sorted([items, knapsacks])
