"""Give each resource its capacity: from an option, the capacity row, a column or a panel."""

import math

from augnet.errors import InputError
from augnet.io.cell_numbers import is_number, numbers_by_mark
from augnet.io.entry import Caution, ReadOptions
from augnet.io.sheet import SheetRow
from augnet.io.table import words
from augnet.io.table.amounts import AmountReader
from augnet.io.table.capacities.inequality_signs import (
    Sign,
    not_upper,
    sign_of,
    speaks_of_lower_limit,
    split_sign,
)
from augnet.io.table.capacities.labelled_limits import (
    Headings,
    StatedLimit,
    is_figure,
    limits_among,
    names_any_limit,
    sign_in_label,
)
from augnet.io.table.columns import TableStructure
from augnet.io.table.header import find_column
from augnet.io.table.rows import RowKinds
from augnet.io.table.unused_cells import UnusedCells


def find_capacities(
    layout: TableStructure,
    rows: RowKinds,
    amounts: AmountReader,
    account: UnusedCells,
    options: ReadOptions,
) -> dict[int, float]:
    """The capacity of each resource, by column."""
    given = {find_column(layout.header, name): limit for name, limit in options.capacities.items()}
    for column in given.keys() - layout.amounts:
        message = "this is not a resource, so it has no --capacity."
        raise layout.error(layout.header, column, message)
    in_row = {limit.column: limit for limit in _in_the_row(layout, rows.capacity)}
    limited = given.keys() | in_row.keys() | {limit.resource for limit in layout.limits}
    apart, resources = list(layout.limits), []
    for column in layout.amounts:
        if column not in given and _sums_the_others(layout, in_row, column, amounts.decimal):
            continue
        if column in limited:
            resources.append(column)
        elif found := _in_a_column(layout, rows, column):
            apart += found
        elif not _is_no_resource(layout, rows, column, options):
            resources.append(column)
    if not resources:
        message = "there is no resource column. Add one, such as budget, beside the value."
        raise layout.sheet.error(layout.header, None, "", message)

    limits = _assigned(layout, apart, in_row, resources, amounts.decimal, account) | in_row
    if not limits and not given and rows.capacity is None:
        raise _no_capacity_row(layout, resources)
    capacities = {}
    for column in resources:
        _check_heading(layout, rows, account, column, column in given)
        if limit := limits.get(column):
            _require_upper(layout, limit, column)
            account.used.update([(limit.row.line, limit.column), *limit.labels])
        if column in given:
            capacities[column] = given[column]
        elif limit:
            capacities[column] = amounts.read(limit.row, limit.column, "capacity", limit.number)
        else:
            raise layout.error(
                rows.capacity or layout.header,
                column,
                f"there is no capacity for this {layout.sheet.column_word}. Fill it in, give "
                f'--capacity "{layout.heading(column)}=NUMBER", or leave it out with '
                f"{layout.skip_column(column)}.",
            )
    return capacities


def _in_the_row(layout: TableStructure, row: SheetRow | None) -> list[StatedLimit]:
    if row is None:
        return []
    cells = {column: split_sign(row.at(column)) for column in layout.amounts}
    return [
        StatedLimit(column, number, sign or Sign.UPPER, row, column)
        for column, (sign, number) in cells.items()
        if number != ""
    ]


def _sums_the_others(
    layout: TableStructure, in_row: dict[int, StatedLimit], column: int, decimal: str
) -> bool:
    """Whether it is a "Total" under a table with the items across, which takes in the limits."""
    if not layout.sheet.lines or not words.TOTAL.are(layout.header.at(column)):
        return False
    limits = {c: numbers_by_mark(limit.number).get(decimal, 0) for c, limit in in_row.items()}
    return len(limits) > 1 and math.isclose(2 * limits.get(column, 0), sum(limits.values()))


def _in_a_column(layout: TableStructure, rows: RowKinds, column: int) -> list[StatedLimit]:
    """The limits in a column such as "Capacity", which gives them once or on every row."""
    heading, others = layout.header.at(column), [c for c in layout.amounts if c != column]
    resource = Headings(layout.header, others).named_by(heading)
    holders = [row for row in rows.items if row.at(column) != ""]
    cells = [row.at(column) for row in holders]
    is_constraint = len(cells) == 3 and sign_of(cells[1]) is not None  # used, ≤, available
    if resource is None and not names_any_limit(heading) and not is_constraint:
        return []
    is_short = len(holders) < len(rows.items) or is_constraint
    if not is_short and len(set(cells)) == 1 and len(cells) > 1 and rows.capacity is None:
        found = [(0, Sign.UPPER)]
    elif is_short and resource is None and all(map(is_figure, cells)):
        is_on_top = holders == rows.items[: len(holders)]
        found = [(place, Sign.UPPER) for place in range(len(cells)) if is_on_top]
    else:
        found = list(limits_among(cells, [""] * len(cells))) if is_short else []
    if resource is None and rows.capacity is not None:
        return []  # then it is a resource called "Budget", whose capacity is missing
    labels = tuple((row.line, column) for row in [*layout.header_rows, *holders])
    limits = []
    for place, sign in found:
        own_sign, number = split_sign(cells[place])
        sign = own_sign or (sign_in_label(heading) if sign is Sign.UPPER else sign)
        limits.append(StatedLimit(resource, number, sign, holders[place], column, labels))
    return limits


def _is_no_resource(
    layout: TableStructure, rows: RowKinds, column: int, options: ReadOptions
) -> bool:
    """Whether a column with no capacity is a packing, a ratio, another value or a stray figure."""
    heading = layout.header.at(column)
    if column in rows.switches or all(row.at(column) == "" for row in rows.items):
        return True
    if words.means_packing(heading) and all(
        0 <= number <= 1 for number in _numbers_in(rows, column)
    ):
        return True
    if words.speaks_of_ratio(heading) and words.VALUE.occur_in(heading):
        return True
    if options.value_column and words.VALUE.are(heading):
        return True
    count = sum(is_number(row.at(column)) for row in rows.items)
    return count == 1 < len(rows.items) and (
        words.sums_up(heading) or words.hints_at_value(heading)
    )


def _numbers_in(rows: RowKinds, column: int) -> set[float]:
    return {x for row in rows.items for x in numbers_by_mark(row.at(column)).values()}


def _assigned(
    layout: TableStructure,
    apart: list[StatedLimit],
    in_row: dict[int, StatedLimit],
    resources: list[int],
    decimal: str,
    account: UnusedCells,
) -> dict[int, StatedLimit]:
    """The limits from outside the capacity row, by resource. Those left over are reported."""
    pairs = [(r, limit) for limit in apart if (r := limit.resource) is not None and r in resources]
    unnamed = [limit for limit in apart if limit.resource is None]
    if unnamed and not in_row and not pairs:
        upper = [limit for limit in unnamed if limit.sign is Sign.UPPER]
        lined_up = 1 in (len({x.row.line for x in upper}), len({x.column for x in upper}))
        labelled_once = len({limit.labels for limit in upper}) == 1
        named = _named_beside(layout, upper, resources)
        if len(upper) > 1 and set(named) == set(resources) and len(upper) == len(resources):
            pairs = [(r, limit) for r, limit in zip(named, upper, strict=True) if r is not None]
        elif (
            len(upper) == len(resources)
            and lined_up
            and labelled_once
            and (len(upper) == 1 or set(named) == {None})
        ):
            pairs = list(zip(resources, upper, strict=True))
            place = layout.sheet.place(upper[0].row, upper[0].column)
            what = f"for the capacity of {layout.heading(resources[0])}"
            what = what if len(upper) == 1 else "and the next for the capacities, in that order"
            account.notes.append(Caution(f"Took the number at {place} {what}."))
    limits: dict[int, StatedLimit] = {}
    for limit in unnamed:
        _require_upper(layout, limit, resources[0] if len(resources) == 1 else None)
        _refuse_possible_item(layout, limit, in_row)
    for resource, limit in pairs:
        _require_upper(layout, limit, resource)
        _refuse_possible_item(layout, limit, in_row)
        if limit.sign is Sign.UPPER:
            first = in_row.get(resource) or limits.setdefault(resource, limit)
            if numbers_by_mark(first.number).get(decimal) == numbers_by_mark(limit.number).get(
                decimal
            ):
                account.used.update([(limit.row.line, limit.column), *limit.labels])
            elif resource not in in_row:
                raise layout.sheet.error(
                    limit.row,
                    limit.column,
                    "",
                    f"this is a second capacity for {layout.heading(resource)}, after the one at "
                    f"{layout.sheet.place(first.row, first.column)}. Remove one.",
                )
    return limits


def _named_beside(
    layout: TableStructure, limits: list[StatedLimit], resources: list[int]
) -> list[int | None]:
    """The resources whose names follow the numbers, as in a panel headed "Limit, Resource"."""
    headings = Headings(layout.header, resources)
    rows = {row.line: row for row in layout.sheet.rows}
    after = (rows[limit.row.line].at(limit.column + 1) for limit in limits)
    return [None if is_number(cell) else headings.named_by(cell) for cell in after]


def _require_upper(layout: TableStructure, limit: StatedLimit, resource: int | None) -> None:
    asks_nothing = limit.sign is Sign.LOWER and 0 in numbers_by_mark(limit.number).values()
    if limit.sign is not Sign.UPPER and not (asks_nothing and limit.labels):
        name = "a resource" if resource is None else layout.heading(resource)
        cure = (
            layout.sheet.skip_row(limit.row) if resource is None else layout.skip_column(resource)
        )
        raise not_upper(layout.sheet, limit.row, limit.column, name, limit.sign, cure)


def _refuse_possible_item(
    layout: TableStructure, limit: StatedLimit, in_row: dict[int, StatedLimit]
) -> None:
    """Between the header and the capacity row, a label with a value may well be an item."""
    end = max((other.row.line for other in in_row.values()), default=0)
    if limit.column == layout.value and layout.header.line < limit.row.line < end:
        skip = layout.sheet.skip_row(limit.row)
        message = f"this could be an item or a capacity. Fill in its requirements, or give {skip}."
        raise layout.error(limit.row, limit.column, message)


def _check_heading(
    layout: TableStructure, rows: RowKinds, account: UnusedCells, column: int, is_given: bool
) -> None:
    heading, skip = layout.heading(column), layout.skip_column(column)
    if not heading:
        message = f"this {layout.sheet.column_word} has no heading. Name it, or give {skip}."
        raise layout.error(layout.header, column, message)
    if is_given:
        return
    cure = f'{skip}; if it is an upper limit, --capacity "{heading}=NUMBER"'
    begins_with_min = words.plain_name(heading).startswith(("min ", "min. ", "minimum"))
    is_lower = begins_with_min or speaks_of_lower_limit(heading)
    is_packing = (
        words.means_packing(heading)
        and len(heading) > 2
        and _numbers_in(rows, column) in ({0}, {0, 1})
    )
    # "staff ≥" puts a sign on a name, but "≥" or "Minimum crew" may be all the name there is.
    may_be_a_name = begins_with_min or is_packing or (is_lower and sign_of(heading))
    if may_be_a_name and layout.is_as_saved:
        account.notes.append(Caution(f'Read "{heading}" as a resource with an upper limit.'))
    elif is_lower:
        raise not_upper(layout.sheet, layout.header, column, heading, Sign.LOWER, cure)
    elif is_packing:
        raise layout.error(
            layout.header,
            column,
            "this looks like a packing, yet it has a capacity. To limit the number of items, "
            f"write 1 for each. To solve without it, give {cure}.",
        )


def _no_capacity_row(layout: TableStructure, resources: list[int]) -> InputError:
    cells = ["NUMBER" * (column in resources) for column in range(len(layout.header.cells))]
    cells[layout.value if layout.name is None else min(layout.name, len(cells) - 1)] = "capacity"
    example = ",".join(cells if len(cells) < 9 else [*cells[:8], "…"])
    if layout.sheet.lines:
        example = 'one headed "capacity" (the table is transposed, with the items across)'
    return InputError(
        f"{layout.sheet.source}: there is no capacity {layout.sheet.row_word}. Add one that gives "
        f"the limit of each resource, like {example}; or for each give an option like "
        f'--capacity "{layout.heading(resources[0])}=NUMBER".'
    )
