"""Find the row of capacities: by its label, or else by its shape."""

import math

from augnet.io.cell_numbers import numbers_by_mark
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Caution
from augnet.io.sheet import SheetRow
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import Sign, split_sign
from augnet.io.table.capacities.labelled_limits import StatedLimit, is_figure, names_any_limit
from augnet.io.table.header import are_periods
from augnet.io.table.structure import TableStructure


class UnlabelledCapacities(Caution):
    """The note that a row was taken for the capacities by its shape, and not by its label."""


def has_no_value(table: TableStructure, row: SheetRow) -> bool:
    """Tell whether a row's value is blank. Without names, its label may stand there."""
    cell = row.at(table.value)
    if words.plain_name(cell) in words.BLANKS or words.CAPACITY.are(cell):
        return True
    is_unnamed = table.name is None or row.at(table.name) == ""
    return is_unnamed and (words.hints_at_capacity(cell) or words.sums_up(cell))


def find_capacity_row(
    table: TableStructure,
    above: list[SheetRow],
    body: list[SheetRow],
    signs: list[SheetRow],
    decimal: str,
    options: ReadOptions,
) -> tuple[SheetRow | None, list[str]]:
    """Return the row of capacities, if there is one, and a note if it is a guess."""
    sheet = table.sheet
    valueless = [
        row
        for row in above + body
        if has_no_value(table, row) and any(row.at(column) != "" for column in table.amounts)
    ]
    found = [row for row in valueless if any(map(words.CAPACITY.are, table.row_labels(row)))]
    if len(found) > 1:
        raise sheet.error(
            found[1],
            f"this is a second capacity {sheet.row_word}, after {sheet.place(found[0])}. "
            "Remove one.",
            sheet.skip_row(found[1]),
        )
    if found:
        return found[0], []
    if row := _with_a_value(table, body, decimal, options):
        return row, []
    guess = _by_shape(table, valueless, body, signs, decimal, options)
    if guess is None:
        return None, []
    label = "".join(f' ("{label[:40]}")' for label in table.row_labels(guess)[:1])
    note = UnlabelledCapacities(
        f"Took {sheet.place(guess)}{label} for the capacities: it has no value, and a number for "
        "each resource."
    )
    return guess, [note]


def _with_a_value(
    table: TableStructure, body: list[SheetRow], decimal: str, options: ReadOptions
) -> SheetRow | None:
    """Return a row that is labelled as the capacities, yet has a number for a value."""
    for row in table.above + body:
        label = next(filter(names_any_limit, table.titles(row)), None)
        if label is None or not is_figure(value := row.at(table.value)):
            continue
        is_upper = words.hints_at_capacity(label)
        if 0 in numbers_by_mark(value).values() and is_upper:
            if words.plain_name(label).startswith(("capacit", "limit")) or not options.capacities:
                return row
        elif row.line > table.header.line:
            needs = [numbers_by_mark(row.at(column)).get(decimal, 0) for column in table.amounts]
            if is_upper and needs == [0] and row in (body[0], body[-1]):
                # "Budget,46,0": the one capacity has slipped into the column of values.
                at = ((row.line, column) for column in row.filled())
                table.limits.append(
                    StatedLimit(None, value, Sign.UPPER, row, table.value, tuple(at))
                )
                body.remove(row)
                return None
            is_greatest = is_upper and all(
                need >= numbers_by_mark(other.at(column)).get(decimal, 0)
                for need, column in zip(needs, table.amounts, strict=True)
                for other in body
            )
            if (
                words.plain_name(label).startswith(("capacit", "limit"))
                or is_greatest
                or not any(needs)
            ):
                raise table.error(
                    row,
                    table.value,
                    f'a {table.sheet.row_word} called "{label}" with a value could be an item or '
                    "the capacities. Empty this cell, or rename the item.",
                    table.sheet.skip_row(row),
                )
    return None


def _by_shape(
    table: TableStructure,
    valueless: list[SheetRow],
    body: list[SheetRow],
    signs: list[SheetRow],
    decimal: str,
    options: ReadOptions,
) -> SheetRow | None:
    """Return the one row outside the items that has no value and a number for each resource."""
    items = list(filter(table.is_like_an_item, body))
    resources = [column for column in table.amounts if column not in table.unlimited]
    is_needed = len(options.capacities) < max(len(resources), 1) and not table.limits
    candidates, hinted = [], []
    for row in valueless:
        labels, cells = table.row_labels(row), [row.at(c) for c in table.amounts]
        figures = list(filter(is_figure, cells))
        is_hinted = any(map(words.hints_at_capacity, labels))
        after_signs = any(sign.line == row.line - 1 > table.header.line + 1 for sign in signs)
        is_outside = not items or not items[0].line < row.line < items[-1].line
        if figures and (
            after_signs or (is_hinted and (is_outside or any(map(names_any_limit, labels))))
        ):
            hinted.append(row)
        elif (
            is_needed
            and is_outside
            and figures
            and (row.line > table.header.line or (labels and len(figures) >= len(cells) - 1))
            and not are_periods(figures)
            and not any(words.sums_up(x) or words.DEMAND.occur_in(x) for x in labels)
            and _could_be_limits(table, row, items, decimal)
        ):
            candidates.append(row)
    found = hinted or candidates
    if len(found) > 1:
        sheet = table.sheet
        raise sheet.error(
            found[1],
            f"this and {sheet.place(found[0])} have no value, so either could hold the capacities. "
            'Call the right one "capacity", and give the other a value.',
            *map(sheet.skip_row, found[:2]),
        )
    return found[0] if found else None


def _could_be_limits(
    table: TableStructure, row: SheetRow, items: list[SheetRow], decimal: str
) -> bool:
    """Tell whether a row leaves room for most items alone, and is not just their sum."""
    limits = {c: numbers_by_mark(split_sign(row.at(c))[1]).get(decimal) for c in table.amounts}
    pairs = [
        (limit, [numbers_by_mark(item.at(column)).get(decimal, 0) for item in items])
        for column, limit in limits.items()
        if limit is not None
    ]
    if len(items) > 1 and all(math.isclose(limit, sum(needs)) for limit, needs in pairs):
        return False
    return all(2 * sum(need <= limit for need in needs) >= len(items) for limit, needs in pairs)
