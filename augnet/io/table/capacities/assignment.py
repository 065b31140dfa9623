"""Give each resource its capacity: from an option, the capacity row, a column or a panel."""

import math

from augnet.io.cell_numbers import is_number, numbers_by_mark
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Caution, ReadError, Remedy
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
from augnet.io.table.header import find_column, value_remedy
from augnet.io.table.rows import RowKinds
from augnet.io.table.rule_columns import refuse_rule, rule_remedies
from augnet.io.table.structure import TableStructure
from augnet.io.table.unused_cells import UnusedCells


class NoCapacitiesError(ReadError):
    """A table states no capacity at all, as many public tables do not."""


def find_capacities(
    table: TableStructure,
    rows: RowKinds,
    amounts: AmountReader,
    unused: UnusedCells,
    options: ReadOptions,
) -> dict[int, float]:
    """Return the capacity of each resource, by its column."""
    given = {find_column(table.header, name): limit for name, limit in options.capacities.items()}
    for column in given.keys() - table.amounts:
        message = "this is not a resource, so it has no capacity."
        raise table.error(table.header, column, message)
    in_row = {limit.column: limit for limit in _in_the_row(table, rows.capacity)}
    limited = given.keys() | in_row.keys() | {limit.resource for limit in table.limits}
    apart, resources = list(table.limits), []
    for column in table.amounts:
        if column not in given and _sums_the_others(table, in_row, column, amounts.decimal):
            continue
        if column in limited:
            resources.append(column)
        elif found := _in_a_column(table, rows, column):
            apart += found
        elif not _is_no_resource(table, rows, column, options):
            resources.append(column)
    if not resources and options.value_column:  # the other candidate for the values is the cost
        resources = [column for column in table.amounts if words.VALUE.are(table.header.at(column))]
    if not resources:
        message = "there is no resource column. Add one, such as budget, beside the value."
        raise table.sheet.error(table.header, message)

    limits = _assigned(table, apart, in_row, resources, amounts.decimal, unused) | in_row
    if not limits and not given and rows.capacity is None:
        for column in resources:
            refuse_rule(table, rows.items, column)
        raise _no_capacity_row(table, resources, options)
    capacities = {}
    for column in resources:
        _check_heading(table, rows, unused, column, column in given)
        if limit := limits.get(column):
            _require_upper(table, limit, column)
            unused.used.update([(limit.row.line, limit.column), *limit.labels])
        if column in given:
            capacities[column] = given[column]
        elif limit:
            capacities[column] = amounts.read(limit.row, limit.column, "capacity", limit.number)
        else:
            refuse_rule(table, rows.items, column)
            raise table.error(
                rows.capacity or table.header,
                column,
                f"there is no capacity for this {table.sheet.column_word}.",
                *_uses_of(table, column, options),
                table.skip_column(column),
            )
    return capacities


def _in_the_row(table: TableStructure, row: SheetRow | None) -> list[StatedLimit]:
    if row is None:
        return []
    cells = {column: split_sign(row.at(column)) for column in table.amounts}
    return [
        StatedLimit(column, number, sign or Sign.UPPER, row, column)
        for column, (sign, number) in cells.items()
        if number != ""
    ]


def _sums_the_others(
    table: TableStructure, in_row: dict[int, StatedLimit], column: int, decimal: str
) -> bool:
    """Tell whether it is a "Total" under items that run across, which adds up the limits."""
    if not table.sheet.lines or not words.TOTAL.are(table.header.at(column)):
        return False
    limits = {c: numbers_by_mark(limit.number).get(decimal, 0) for c, limit in in_row.items()}
    return len(limits) > 1 and math.isclose(2 * limits.get(column, 0), sum(limits.values()))


def _in_a_column(table: TableStructure, rows: RowKinds, column: int) -> list[StatedLimit]:
    """Return the limits in a column such as "Capacity", given once or on every row."""
    heading, others = table.header.at(column), [c for c in table.amounts if c != column]
    resource = Headings(table.header, others).named_by(heading)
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
    labels = tuple((row.line, column) for row in [*table.header_rows, *holders])
    limits = []
    for place, sign in found:
        own_sign, number = split_sign(cells[place])
        sign = own_sign or (sign_in_label(heading) if sign is Sign.UPPER else sign)
        limits.append(StatedLimit(resource, number, sign, holders[place], column, labels))
    return limits


def _is_no_resource(
    table: TableStructure, rows: RowKinds, column: int, options: ReadOptions
) -> bool:
    """Tell whether a column without a capacity is a packing, a ratio, a value or a stray figure."""
    heading = table.header.at(column)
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
    table: TableStructure,
    apart: list[StatedLimit],
    in_row: dict[int, StatedLimit],
    resources: list[int],
    decimal: str,
    unused: UnusedCells,
) -> dict[int, StatedLimit]:
    """Return the limits from outside the capacity row, by resource."""
    pairs = [(r, limit) for limit in apart if (r := limit.resource) is not None and r in resources]
    unnamed = [limit for limit in apart if limit.resource is None]
    if unnamed and not in_row and not pairs:
        upper = [limit for limit in unnamed if limit.sign is Sign.UPPER]
        lined_up = 1 in (len({x.row.line for x in upper}), len({x.column for x in upper}))
        labelled_once = len({limit.labels for limit in upper}) == 1
        named = _named_beside(table, upper, resources)
        if len(upper) > 1 and set(named) == set(resources) and len(upper) == len(resources):
            pairs = [(r, limit) for r, limit in zip(named, upper, strict=True) if r is not None]
        elif (
            len(upper) == len(resources)
            and lined_up
            and labelled_once
            and (len(upper) == 1 or set(named) == {None})
        ):
            pairs = list(zip(resources, upper, strict=True))
            place = table.sheet.place(upper[0].row, upper[0].column)
            what = f"for the capacity of {table.heading(resources[0])}"
            what = what if len(upper) == 1 else "and the next for the capacities, in that order"
            unused.notes.append(Caution(f"Took the number at {place} {what}."))
    limits: dict[int, StatedLimit] = {}
    for limit in unnamed:
        _require_upper(table, limit, resources[0] if len(resources) == 1 else None)
        _refuse_possible_item(table, limit, in_row)
    for resource, limit in pairs:
        _require_upper(table, limit, resource)
        _refuse_possible_item(table, limit, in_row)
        if limit.sign is Sign.UPPER:
            first = in_row.get(resource) or limits.setdefault(resource, limit)
            if numbers_by_mark(first.number).get(decimal) == numbers_by_mark(limit.number).get(
                decimal
            ):
                unused.used.update([(limit.row.line, limit.column), *limit.labels])
            elif resource not in in_row:
                raise table.sheet.cell_error(
                    limit.row,
                    limit.column,
                    "",
                    f"this is a second capacity for {table.heading(resource)}, after the one at "
                    f"{table.sheet.place(first.row, first.column)}. Remove one.",
                )
    return limits


def _named_beside(
    table: TableStructure, limits: list[StatedLimit], resources: list[int]
) -> list[int | None]:
    """Return the resources whose names follow the numbers, as under "Limit, Resource"."""
    headings = Headings(table.header, resources)
    rows = {row.line: row for row in table.sheet.rows}
    after = (rows[limit.row.line].at(limit.column + 1) for limit in limits)
    return [None if is_number(cell) else headings.named_by(cell) for cell in after]


def _require_upper(table: TableStructure, limit: StatedLimit, resource: int | None) -> None:
    asks_nothing = limit.sign is Sign.LOWER and 0 in numbers_by_mark(limit.number).values()
    if limit.sign is not Sign.UPPER and not (asks_nothing and limit.labels):
        name = "a resource" if resource is None else table.heading(resource)
        skip = table.sheet.skip_row(limit.row) if resource is None else table.skip_column(resource)
        raise not_upper(table.sheet, limit.row, limit.column, name, limit.sign, skip)


def _refuse_possible_item(
    table: TableStructure, limit: StatedLimit, in_row: dict[int, StatedLimit]
) -> None:
    """Refuse a label with a value between the header and the capacities: it may be an item."""
    end = max((other.row.line for other in in_row.values()), default=0)
    if limit.column == table.value and table.header.line < limit.row.line < end:
        message = "this could be an item or a capacity. If it is an item, fill in its requirements."
        raise table.error(limit.row, limit.column, message, table.sheet.skip_row(limit.row))


def _check_heading(
    table: TableStructure, rows: RowKinds, unused: UnusedCells, column: int, is_given: bool
) -> None:
    """Refuse a resource whose heading is missing, or speaks of a lower limit or a packing."""
    heading, skip = table.heading(column), table.skip_column(column)
    if not heading:
        message = f"this {table.sheet.column_word} has no heading. Name it."
        raise table.error(table.header, column, message, skip)
    if is_given:
        return
    as_upper = Remedy("read it as an upper limit", "capacities", heading)
    begins_with_min = words.plain_name(heading).startswith(("min ", "min. ", "minimum"))
    is_lower = begins_with_min or speaks_of_lower_limit(heading)
    is_packing = (
        words.means_packing(heading)
        and len(heading) > 2
        and _numbers_in(rows, column) in ({0}, {0, 1})
    )
    # "staff ≥" puts a sign on a name, but "≥" or "Minimum crew" may be all the name there is.
    may_be_a_name = begins_with_min or is_packing or (is_lower and sign_of(heading))
    if may_be_a_name and table.is_as_saved:
        unused.notes.append(Caution(f'Read "{heading}" as a resource with an upper limit.'))
    elif is_lower:
        error = not_upper(table.sheet, table.header, column, heading, Sign.LOWER, skip)
        error.remedies += (as_upper,)
        raise error
    elif is_packing:
        raise table.error(
            table.header,
            column,
            "this looks like a packing, yet it has a capacity. To limit the number of items, "
            "write 1 for each.",
            skip,
            as_upper,
        )


def _no_capacity_row(
    table: TableStructure, resources: list[int], options: ReadOptions
) -> ReadError:
    """Return the error for a table that states no capacity at all."""
    cells = ["NUMBER" if column in resources else "" for column in range(len(table.header.cells))]
    cells[table.value if table.name is None else min(table.name, len(cells) - 1)] = "capacity"
    example = ",".join(cells if len(cells) < 9 else [*cells[:8], "…"])
    if table.sheet.lines:
        example = 'one headed "capacity" (the table is transposed, with the items across)'
    uses = [_uses_of(table, column, options) for column in resources]
    leave_out = Remedy("leave out a column that is no resource", "ignore_columns")
    within = f" in {options.range}" if options.range else ""
    return NoCapacitiesError(
        f"{table.sheet.source}: there is no capacity {table.sheet.row_word}{within}. Add one that "
        f"gives the limit of each resource, like {example}.",
        *(remedy for i, found in enumerate(uses) if i < 3 or len(found) > 1 for remedy in found),
        *([leave_out] if len(resources) > 1 else []),
    )


def _uses_of(table: TableStructure, column: int, options: ReadOptions) -> list[Remedy]:
    """Return the options for a column without a capacity: what its heading suggests comes first."""
    heading = table.heading(column)
    may_be_value = words.means_value(heading) and options.value_column is None
    as_value = [value_remedy(heading)] if may_be_value else []
    as_resource = Remedy(f'set a capacity for "{heading}"', "capacities", heading)
    return [*rule_remedies(heading), *as_value, as_resource] if heading else []
