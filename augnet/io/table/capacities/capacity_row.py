"""Find the row of capacities: by its label, or else by its shape."""

import math

from augnet.io.cell_numbers import numbers_by_mark
from augnet.io.entry import Caution, ReadOptions
from augnet.io.sheet import SheetRow
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import Sign, split_sign
from augnet.io.table.capacities.labelled_limits import StatedLimit, is_figure, names_any_limit
from augnet.io.table.columns import TableStructure
from augnet.io.table.header import are_periods

SHAPE = "it has no value, and a number for each resource"


def has_no_value(layout: TableStructure, row: SheetRow) -> bool:
    """Whether a row's value is blank. In a table without names, its label may stand there."""
    cell = row.at(layout.value)
    if words.plain_name(cell) in words.BLANKS or words.CAPACITY.are(cell):
        return True
    is_unnamed = layout.name is None or row.at(layout.name) == ""
    return is_unnamed and (words.hints_at_capacity(cell) or words.sums_up(cell))


def find_capacity_row(
    layout: TableStructure,
    above: list[SheetRow],
    body: list[SheetRow],
    signs: list[SheetRow],
    decimal: str,
    options: ReadOptions,
) -> tuple[SheetRow | None, list[str]]:
    """The row, if there is one, and a note if it is a guess."""
    sheet = layout.sheet
    valueless = [
        row
        for row in above + body
        if has_no_value(layout, row) and any(row.at(column) != "" for column in layout.amounts)
    ]
    found = [row for row in valueless if any(map(words.CAPACITY.are, layout.row_labels(row)))]
    if len(found) > 1:
        raise sheet.error(
            found[1],
            None,
            "",
            f"this is a second capacity {sheet.row_word}, after {sheet.place(found[0])}. Remove "
            f"one, or give {sheet.skip_row(found[1])}.",
        )
    if found:
        return found[0], []
    if row := _with_a_value(layout, body, decimal, options):
        return row, []
    guess = _by_shape(layout, valueless, body, signs, decimal, options)
    if guess is None:
        return None, []
    label = "".join(f' ("{label[:40]}")' for label in layout.row_labels(guess)[:1])
    return guess, [Caution(f"Took {sheet.place(guess)}{label} for the capacities: {SHAPE}.")]


def _with_a_value(
    layout: TableStructure, body: list[SheetRow], decimal: str, options: ReadOptions
) -> SheetRow | None:
    """A row that is labelled as the capacities, yet has a number in the column of values."""
    for row in layout.above + body:
        label = next(filter(names_any_limit, layout.titles(row)), None)
        if label is None or not is_figure(value := row.at(layout.value)):
            continue
        is_upper = words.hints_at_capacity(label)
        if 0 in numbers_by_mark(value).values() and is_upper:
            if words.plain_name(label).startswith(("capacit", "limit")) or not options.capacities:
                return row
        elif row.line > layout.header.line:
            needs = [numbers_by_mark(row.at(column)).get(decimal, 0) for column in layout.amounts]
            if is_upper and needs == [0] and row in (body[0], body[-1]):
                # "Budget,46,0": the one capacity has slipped into the column of values.
                at = ((row.line, column) for column in row.filled())
                layout.limits.append(
                    StatedLimit(None, value, Sign.UPPER, row, layout.value, tuple(at))
                )
                body.remove(row)
                return None
            is_greatest = is_upper and all(
                need >= numbers_by_mark(other.at(column)).get(decimal, 0)
                for need, column in zip(needs, layout.amounts, strict=True)
                for other in body
            )
            if (
                words.plain_name(label).startswith(("capacit", "limit"))
                or is_greatest
                or not any(needs)
            ):
                raise layout.error(
                    row,
                    layout.value,
                    f'a {layout.sheet.row_word} called "{label}" with a value could be an item or '
                    f"the capacities. Empty this cell, rename the item, or give "
                    f"{layout.sheet.skip_row(row)} and --capacity.",
                )
    return None


def _by_shape(
    layout: TableStructure,
    valueless: list[SheetRow],
    body: list[SheetRow],
    signs: list[SheetRow],
    decimal: str,
    options: ReadOptions,
) -> SheetRow | None:
    """The one row, before or after the items, that has no value and a number for each resource."""
    items = list(filter(layout.is_like_an_item, body))
    resources = [column for column in layout.amounts if column not in layout.unlimited]
    is_needed = len(options.capacities) < max(len(resources), 1) and not layout.limits
    candidates, hinted = [], []
    for row in valueless:
        labels, cells = layout.row_labels(row), [row.at(c) for c in layout.amounts]
        figures = list(filter(is_figure, cells))
        is_hinted = any(map(words.hints_at_capacity, labels))
        after_signs = any(sign.line == row.line - 1 > layout.header.line + 1 for sign in signs)
        is_outside = not items or not items[0].line < row.line < items[-1].line
        if figures and (
            after_signs or (is_hinted and (is_outside or any(map(names_any_limit, labels))))
        ):
            hinted.append(row)
        elif (
            is_needed
            and is_outside
            and figures
            and (row.line > layout.header.line or (labels and len(figures) >= len(cells) - 1))
            and not are_periods(figures)
            and not any(words.sums_up(x) or words.DEMAND.occur_in(x) for x in labels)
            and _could_be_limits(layout, row, items, decimal)
        ):
            candidates.append(row)
    found = hinted or candidates
    if len(found) > 1:
        sheet = layout.sheet
        raise sheet.error(
            found[1],
            None,
            "",
            f"this and {sheet.place(found[0])} have no value, so either could hold the capacities. "
            f'Call the right one "capacity", and give the other a value or leave it out, as with '
            f"{sheet.skip_row(found[0])}.",
        )
    return found[0] if found else None


def _could_be_limits(
    layout: TableStructure, row: SheetRow, items: list[SheetRow], decimal: str
) -> bool:
    """Capacities leave room for most items, each by itself, but are not just the sum of all."""
    limits = {c: numbers_by_mark(split_sign(row.at(c))[1]).get(decimal) for c in layout.amounts}
    pairs = [
        (limit, [numbers_by_mark(item.at(column)).get(decimal, 0) for item in items])
        for column, limit in limits.items()
        if limit is not None
    ]
    if len(items) > 1 and all(math.isclose(limit, sum(needs)) for limit, needs in pairs):
        return False
    return all(2 * sum(need <= limit for need in needs) >= len(items) for limit, needs in pairs)
