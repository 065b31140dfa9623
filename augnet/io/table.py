"""A table: a row for each item and one of capacities; a column for the value and each resource."""

from collections.abc import Iterator

from augnet.base.limits import check_size
from augnet.base.numerals import exact
from augnet.errors import InputError
from augnet.io import columns
from augnet.io.cells import readings
from augnet.io.entry import Entry, ReadOptions
from augnet.io.layout import Layout, find_column, find_layout
from augnet.io.rows import Rows, drop_totals, sort_rows
from augnet.io.sheet import Cell, Row, Sheet, as_name
from augnet.problem import Problem
from augnet.problem.validation import number_fault


def read_table(sheet: Sheet, name: str, options: ReadOptions) -> Entry:
    """Read a sheet as a problem, or say which cell stands in the way."""
    layout, body = find_layout(sheet, options)
    check_size(len(body), len(layout.amounts))
    _refuse_long_rows(layout, body, options)
    rows = sort_rows(layout, body, bool(options.capacities))
    decimal = options.decimal or _decimal_mark(layout, rows)
    drop_totals(layout, rows, decimal)
    if not rows.items:
        raise sheet.error(
            layout.header, None, "", "no item follows the header. Add a row for each."
        )

    values = [_number(layout, row, layout.value, "value", decimal) for row in rows.items]
    capacities = _capacities(layout, rows, decimal, options)
    by_item = [
        [_number(layout, row, column, "requirement", decimal) for column in capacities]
        for row in rows.items
    ]
    names = ["" if layout.name is None else as_name(row.at(layout.name)) for row in rows.items]
    problem = Problem(
        values,
        list(zip(*by_item, strict=True)),
        list(capacities.values()),
        items=[name or f"T{number}" for number, name in enumerate(names, start=1)],
        resources=map(layout.heading, capacities),
        name=name,
    )
    unused = sorted({*layout.labels, *layout.amounts} - {layout.name, *capacities})
    if headings := ", ".join(filter(None, map(layout.heading, unused))):
        rows.notes.append(f"Columns not used: {headings}.")
    return Entry(problem, sheet.format, notes=tuple(rows.notes))


def table_rows(problem: Problem) -> Iterator[list[Cell]]:
    """A problem as the rows that `read_table` reads."""
    data = problem.to_dict()
    yield ["item", "value", *problem.resources]
    for item, *numbers in zip(problem.items, data["values"], *data["requirements"], strict=True):
        yield [item, *numbers]
    yield ["capacity", "", *data["capacities"]]


def text_rows(problem: Problem) -> list[list[str]]:
    """The same rows as text, for display."""
    return [[c if isinstance(c, str) else exact(c) for c in row] for row in table_rows(problem)]


def _refuse_long_rows(layout: Layout, body: list[Row], options: ReadOptions) -> None:
    width = len(layout.header.cells)
    beyond = [column for column in layout.amounts + layout.labels if column >= width]
    for row in body if layout.sheet.format != "xlsx" else ():
        if any(readings(row.at(column)) for column in beyond):
            raise layout.sheet.error(
                row,
                None,
                "",
                f"this row has {len(row.cells)} cells and the header has {width}. Put quotes "
                "around any name or number with the separator in it.",
            )


def _decimal_mark(layout: Layout, rows: Rows) -> str:
    """The mark that the table's own numbers show it to use."""
    proof: dict[str, tuple[Row, int]] = {}
    doubt = None
    for row in rows.items + ([rows.capacity] if rows.capacity else []):
        for column in (layout.value, *layout.amounts):
            found = readings(row.at(column))
            if len(found) == 1:
                proof.setdefault(next(iter(found)), (row, column))
            elif found and doubt is None and found["."] != found[","] and found["."] == found["."]:
                doubt = row, column
    if len(proof) == 2:
        (first, first_column), (row, column) = proof.values()
        raise layout.error(
            row,
            column,
            f'"{row.at(column)}" and "{first.at(first_column)}" on line {first.line} use different '
            "decimal marks. Write all numbers one way.",
        )
    if not proof and doubt and not layout.sheet.usual_decimal:
        row, column = doubt
        found = readings(row.at(column))
        raise layout.error(
            row,
            column,
            f'"{row.at(column)}" could be {found["."]:g} (give --decimal .) or {found[","]:g} '
            "(give --decimal ,).",
        )
    return next(iter(proof), layout.sheet.usual_decimal or ".")


def _number(layout: Layout, row: Row, column: int, noun: str, decimal: str) -> float:
    cell = row.at(column)
    number = readings(cell).get(decimal)
    if number is not None:
        if fault := number_fault(number, noun):
            raise layout.error(row, column, f"{fault}.")
        return number
    if column >= len(row.cells) and layout.sheet.format != "xlsx":
        message = (
            f"this row has {len(row.cells)} cells and the header has {len(layout.header.cells)}. "
            f"Fill in the missing ones, or give --ignore-row {row.line}."
        )
    elif cell == "":
        message = f"the {noun} is missing. Write 0 for none, or give --ignore-row {row.line}."
        if layout.sheet.format == "xlsx":
            message += " If it is a formula, open the workbook and save it, to store the result."
    else:
        mark = f' with --decimal "{decimal}"' if readings(cell) else ""
        message = f'"{as_name(cell)[:40]}" is not a number{mark}. Write the {noun} in digits'
        message += "." if column == layout.value else f", or give {layout.ignore_hint(column)}."
    raise layout.error(row, column, message)


def _capacities(layout: Layout, rows: Rows, decimal: str, options: ReadOptions) -> dict[int, float]:
    """The capacity of each resource, by column."""
    given = {find_column(layout.header, name): limit for name, limit in options.capacities.items()}
    for column in given.keys() - layout.amounts:
        raise layout.error(
            layout.header, column, "this is not a resource, so it has no --capacity."
        )
    if not layout.amounts:
        message = "there is no resource column. Add one, such as budget, beside the value."
        raise layout.sheet.error(layout.header, None, "", message)
    if rows.capacity is None and not given:
        raise _no_capacity_row(layout)
    capacities = {}
    for column in layout.amounts:
        heading = layout.heading(column)
        if not heading:
            message = f"this column has no heading. Name it, or give {layout.ignore_hint(column)}."
            raise layout.error(layout.header, column, message)
        if column in given:
            capacities[column] = given[column]
        elif rows.capacity and rows.capacity.at(column) != "":
            capacities[column] = _number(layout, rows.capacity, column, "capacity", decimal)
        elif not (options.value_column and columns.means_value(heading)):
            raise layout.error(
                rows.capacity or layout.header,
                column,
                f'there is no capacity for this column. Fill it in, give --capacity "{heading}='
                f'NUMBER", or leave the column out with {layout.ignore_hint(column)}.',
            )
    if not capacities:
        raise _no_capacity_row(layout)
    return capacities


def _no_capacity_row(layout: Layout) -> InputError:
    cells = ["NUMBER" * (column in layout.amounts) for column in range(len(layout.header.cells))]
    cells[layout.value if layout.name is None else min(layout.name, len(cells) - 1)] = "capacity"
    example = ",".join(cells if len(cells) < 9 else [*cells[:8], "…"])
    return InputError(
        f"{layout.sheet.source}: there is no capacity row. Add one that gives the limit of each "
        f"resource, like {example}; or for each give an option like "
        f'--capacity "{layout.heading(layout.amounts[0])}=NUMBER".'
    )
