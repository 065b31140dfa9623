"""Find each resource's capacity among the figures outside the items, and refuse other limits."""

import math
from itertools import groupby

from augnet.io.cell_numbers import number_in, numbers_by_mark
from augnet.io.read_errors import UPPER_ONLY, Caution, CellError, Remedy
from augnet.io.sheet import SheetRow
from augnet.io.table import words
from augnet.io.table.figures import Figure
from augnet.io.table.header import are_periods
from augnet.io.table.labels import LOWER_PHRASE, NOT_UPPER, Kind, is_nonzero, kind_of, sign_of
from augnet.io.table.rows import is_worked_out
from augnet.io.table.structure import Table
from augnet.io.table.unused import why_not_passed
from augnet.io.table.words import BLANKS


class UnlabelledCapacities(Caution):
    """The note that a row was taken for the capacities by its shape, and not by its label."""


def find_limits(table: Table, figures: list[Figure], full: list[SheetRow]) -> dict[int, Figure]:
    """Return the figure that gives each column's capacity. `full` are the rows like items."""
    _refuse_other_signs(table, figures, full)
    inner = range(full[0].line, full[-1].line) if full else range(0)
    stated = [x for x in figures if x.kind is Kind.UPPER and x.resource in table.amounts]
    outer = [x for x in figures if x.row.line not in inner or x.column in table.apart]
    limits: dict[int, Figure] = {}
    for figure in stated or _in_order(table, outer, full) or _by_shape(table, outer, full):
        first = limits.setdefault(column := figure.resource or 0, figure)
        differs = len({number_in(x.number, table.decimal) for x in (first, figure)}) > 1
        if first is not figure and (differs or (first.is_aligned and figure.is_aligned)):
            place = table.sheet.place(first.row, first.column)
            message = f"this is a second capacity for {table.heading(column)}, after {place}."
            skip = [] if figure.column in table.apart else [table.skip_row(figure.row)]
            raise table.sheet.cell_error(figure.row, figure.column, "", message, *skip)
        table.understood.update(figure.places)
    for row in [] if limits else full:
        _refuse_limits_with_a_value(table, row, full)
    return limits


def _in_order(table: Table, figures: list[Figure], full: list[SheetRow]) -> list[Figure]:
    """Return limits that name no resource, as in "Budget,46", if there is one for each."""
    found = [figure for figure in figures if figure.kind is Kind.UPPER and figure.resource is None]
    columns = [c for c in sorted(table.amounts) if found and why_not_passed(table, c, full)]
    has_one_label, has_one_title = (len({x.places[i] for x in found}) == 1 for i in (1, 2))
    if has_one_title and len(found) == len(full) and len({x.number for x in found}) == 1:
        found = [found[0]._replace(places=tuple(place for x in found for place in x.places))]
    if len(found) != len(columns) or not (has_one_label or has_one_title):
        return []
    what = f"for the capacity of {table.heading(columns[0])}"
    what = "and the next for the capacities, in that order" if columns[1:] else what
    place = table.sheet.place(found[0].row, found[0].column)
    table.notes.append(Caution(f"Took the number at {place} {what}."))
    return [figure._replace(resource=c) for figure, c in zip(found, columns, strict=True)]


def _by_shape(table: Table, figures: list[Figure], full: list[SheetRow]) -> list[Figure]:
    """Return the one row outside the items that has no value and a number for each resource."""
    unknown = (x for x in figures if not x.kind and x.is_aligned and x.resource in table.amounts)
    unknown = (x for x in unknown if not words.LEAST.occur_in(x.label))
    rows = [list(row) for _, row in groupby(unknown, key=lambda figure: figure.row.line)]
    rows = [row for row in rows if not words.USED.occur_in(row[0].label)]
    found = [row for row in rows if words.CAPACITY.occur_in(row[0].label)]
    if not (found := found or [row for row in rows if _could_be_limits(table, row, full)]):
        return []
    first, place = found[0][0], table.sheet.place(found[0][0].row)
    if found[1:]:
        message = f"this and {place} have no value, so either could hold the capacities."
        message += ' Call the right one "capacity", and give the other a value.'
        raise table.sheet.error(found[1][0].row, message)
    place += f' ("{str(first.label)[:40]}")' if first.label else ""
    note = f"Took {place} for the capacities: it has no value, and a number for each resource."
    table.notes.append(UnlabelledCapacities(note))
    return found[0]


def _could_be_limits(table: Table, figures: list[Figure], items: list[SheetRow]) -> bool:
    """Tell whether a row follows the signs or leaves room for most items, and is no sum of them."""
    row, label, mark = figures[0].row, figures[0].label, table.decimal
    limits = [numbers_by_mark(figure.number).get(mark, math.inf) for figure in figures]
    needs = [[number_in(item.at(x.column), mark) or 0 for item in items] for x in figures]
    pairs = list(zip(limits, needs, strict=True))
    is_roomy = all(2 * sum(need <= b for need in column) >= len(items) for b, column in pairs)
    depth = row.line - table.header.line
    return (
        (is_roomy or (depth > 2 and table.has_signs(row.line - 1)))
        and any(figure.column not in table.given for figure in figures)
        and (depth > 0 or (label != "" and len(limits) + 1 >= len(table.amounts)))
        and not (are_periods([figure.number for figure in figures]) or words.TOTAL.occur_in(label))
        and not (len(items) > 1 and all(math.isclose(b, sum(column)) for b, column in pairs))
        and not is_worked_out(table, row, items)
    )


def _refuse_limits_with_a_value(table: Table, row: SheetRow, items: list[SheetRow]) -> None:
    """Refuse a row like "Limit,3,5,2" in a table that states no capacity."""
    if kind_of(label := table.label(row)) in (Kind.UPPER, Kind.LOWER):
        needs, *others = ([x or 0 for x in table.numbers(one)[1:]] for one in [row, *items])
        is_greatest = needs == [max(column) for column in zip(*others, strict=True)]
        if words.says_capacity(label) or is_greatest or not any(needs):
            message = f'with a value, "{label}" could be an item or the capacities.'
            message += " Empty this cell, or rename the item."
            raise table.error(row, table.value, message, table.skip_row(row))


def _refuse_other_signs(table: Table, figures: list[Figure], full: list[SheetRow]) -> None:
    """Refuse a lower limit or an equation, unless it asks for nothing or is told to be left out."""
    lines, labels = {row.line for row in full}, {place for x in figures for place in x.places}
    for row in (row for row in table.rows if row.line not in lines):
        cells = {c: x for c in [table.value, *table.amounts] if (x := row.at(c)) not in BLANKS}
        has_units = words.UNITS.are(table.label(row)) or not all(map(sign_of, cells.values()))
        for column, cell in cells.items():
            is_minutes = cell == "min" and (has_units or words.TIME.occur_in(table.heading(column)))
            sign = None if is_minutes or (row.line, column) in labels else sign_of(cell)
            if sign in NOT_UPPER and column != table.value:
                raise _not_upper(table, row, column, column, sign, table.skip_column(column))
            if sign and words.LEAST.are(cell):
                message = "this asks for the least total value, and AugNN finds the greatest."
                raise table.error(row, column, message)
    for row, column, number, _, resource, kind, _, places in figures:
        if resource in table.ignored or (kind is Kind.LOWER and not is_nonzero(number)):
            table.understood.update(places)
        elif kind in NOT_UPPER:
            skip = table.skip_column(column) if column in table.apart else table.skip_row(row)
            raise _not_upper(table, row, column, resource, kind, skip)


def _not_upper(
    table: Table, row: SheetRow, column: int, resource: int | None, kind: Kind, skip: Remedy
) -> CellError:
    name = "" if resource is None else table.heading(resource)
    message = f"{name or 'a resource'} has {kind.value}, and {UPPER_ONLY}."
    skip = skip._replace(purpose="solve without it")
    return table.sheet.cell_error(row, column, name, message, skip)


def is_resource(table: Table, limits: dict[int, Figure], column: int) -> bool:
    """Tell whether a column with a limit is a resource. A doubtful heading stops the read."""
    heading, skip = table.heading(column), table.skip_column(column)
    if not heading:
        raise table.error(table.header, column, "this has no heading. Name it.", skip)
    if column in table.given:
        return True
    if table.sheet.lines and words.TOTAL.are(heading):  # it may add up the limits too
        numbers = {c: number_in(x.number, table.decimal) or 0 for c, x in limits.items()}
        return not math.isclose(2 * numbers[column], sum(numbers.values()))
    picks = {number_in(row.at(column), table.decimal) for row in table.items}
    if words.plain_name(heading).startswith(("min ", "min. ")) or LOWER_PHRASE.search(heading):
        doubt = f"{heading} has a lower limit, and {UPPER_ONLY}."
    elif words.means_packing(heading) and len(heading) > 2 and picks in ({0}, {0, 1}):
        doubt = "this looks like a packing, yet it has a capacity."
    elif words.means_identifier(heading):
        doubt = "this looks like an identifier, yet it has a capacity."
    else:
        return True
    as_upper = Remedy("read it as a resource with an upper limit", "capacities", heading)
    raise table.error(table.header, column, doubt, as_upper, skip)
