"""The notes and errors that say how bare numbers were read, or why they could not be."""

from collections.abc import Sequence
from dataclasses import replace

from augnet.base.number_format import exact
from augnet.errors import InputError
from augnet.io.bare import plausibility
from augnet.io.bare.layout_match import Failure, LayoutMatch, LineAgreement
from augnet.io.bare.layouts import WORDS
from augnet.io.bare.number_stream import NumberStream
from augnet.io.entry import Entry
from augnet.io.read_errors import (
    SEVERAL_KNAPSACKS,
    Caution,
    ReadError,
    ReadNote,
    Remedy,
    short_list,
)
from augnet.io.table.range_and_headings import GIVE_RANGE, NAME_THE_COLUMNS, NAME_THE_ROWS

OTHER_ORDER = Remedy("read the numbers in another order", "layout")
SAY_THE_ORDER = Remedy(
    f"say their order, in the words {', '.join(WORDS)} and each(…) for what every item has",
    "layout",
)


def layout_note(match: LayoutMatch) -> ReadNote:
    """Return the note that gives a layout and its first item. It is a caution if few items fit."""
    layout, first_item = match.layout, match.describe_first_item()
    kind, doubt = ReadNote, ""
    if plausibility.fitting_share(match) <= 0.25 and not plausibility.is_as_saved(match):
        kind, doubt = Caution, " Most items would not even fit alone."
    if layout.format == "layout":
        return kind(f"In this layout, {first_item}.{doubt}")
    return kind.advising(f"Read as {layout.format}: {layout}, so {first_item}.{doubt}", OTHER_ORDER)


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
    if after := short_list(match.stream.passed_over):
        notes = [*notes, ReadNote(f"Passed over the text after the numbers, on line {after}.")]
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


def named_entries(matches: list[LayoutMatch], source: str) -> list[Entry]:
    """Return the entries of a file's named problems, of which there must be one at least."""
    if not matches:
        raise InputError(f"{source} holds no problem in this format.")
    note = ReadNote(f"Read as {matches[0].layout.format}: {matches[0].layout}.")
    return [entry for match in matches for entry in entries_with_notes(match, [note])]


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
    as_table = [NAME_THE_COLUMNS, NAME_THE_ROWS] if _is_table(stream) else []
    return stream.error(0, fact, SAY_THE_ORDER, *as_table)


def why_unfilled(nearest: Failure) -> ReadError:
    """Return the error for numbers that do not fill the layout that was given."""
    fact = f"{nearest.error.fact} The numbers were read as {nearest.match.layout}."
    return ReadError(fact, SAY_THE_ORDER)


def why_unknown(nearest: Failure) -> ReadError:
    """Return the error for numbers that no layout suits.

    The nearest one's error speaks of items and resources, so it needs the lines to bear it out.
    """
    match, stream = nearest.match, nearest.match.stream
    widths, named = stream.widths, stream.passed_over
    if len(named) > len(widths):
        fact = f"numbers alone are followed by a table with no headings, from line {named[0]} on."
        return stream.error(0, fact, GIVE_RANGE, NAME_THE_COLUMNS)
    if _may_be_several_knapsacks(stream):
        fact = f"these seem to be {min(stream.numbers[:2]):g} capacities, and two numbers an item."
        return stream.error(0, f"{fact} {SEVERAL_KNAPSACKS}")
    if _is_table(stream):
        fact = (
            f"these are {len(widths):,} rows of {widths[0]} numbers. They have no headings, and "
            "the first row does not count the others. If it should, some are missing."
        )
        return stream.error(0, fact, NAME_THE_COLUMNS, NAME_THE_ROWS, SAY_THE_ORDER)
    if stream.counts_its_lines or not _begins_as_expected(match):
        fact = f"these {len(stream.words):,} numbers are in no known order, or some are missing."
        return stream.error(0, fact, SAY_THE_ORDER)
    fact = f"Or the file is in another order than the nearest that augnet knows, {match.layout}."
    return ReadError(f"{nearest.error.fact} {fact}", SAY_THE_ORDER)


def _begins_as_expected(match: LayoutMatch) -> bool:
    """Tell whether a layout's header is a line of the file, and the next part ends one too."""
    widths, layout = match.stream.widths, match.layout
    header = [1, len(layout.header)] if layout.is_counted else [len(layout.header)]
    return widths[: len(header)] == header and (match.parts_agreed > 1 or len(widths) < 3)


def _is_table(stream: NumberStream) -> bool:
    """Tell whether the numbers stand in several rows and columns, with no count above them."""
    widths = stream.widths
    return len(widths) > 1 and len(set(widths)) == 1 < widths[0] and not stream.counts_its_lines


def _may_be_several_knapsacks(stream: NumberStream) -> bool:
    """Tell whether two counts are followed by just the capacities and two numbers an item."""
    if len(stream.widths) < 3 or not stream.breaks_at([2]):
        return False
    knapsacks, items = sorted(stream.numbers[:2])
    return bool(knapsacks > 1 and len(stream.words) == 2 + knapsacks + 2 * items)
