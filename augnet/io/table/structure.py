"""Cut the table out of its sheet, and decide what each of its columns is for."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice, pairwise

from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.options import ReadOptions
from augnet.io.read_errors import CellError, Remedy
from augnet.io.sheet import Cell, Sheet, SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import split_sign
from augnet.io.table.capacities.labelled_limits import StatedLimit, is_figure, names_any_limit
from augnet.io.table.capacities.outside_table import find_outside_limits
from augnet.io.table.header import (
    find_column,
    find_header,
    no_header,
    value_columns,
    value_remedy,
    whole_header,
)
from augnet.io.table.range_and_headings import SKIP
from augnet.io.table.words import BLANKS


@dataclass
class TableStructure:
    """A table's header, its rows and the kind of each column. Columns count from 0."""

    sheet: Sheet
    header: SheetRow
    value: int
    above: list[SheetRow]
    body: list[SheetRow]
    header_rows: list[SheetRow]
    limits: list[StatedLimit]  # those that stand apart from the table
    ignored: set[int]  # also those of copies and groups, which are read apart
    labels: list[int] = field(default_factory=list)  # names, identifiers and other text
    amounts: list[int] = field(default_factory=list)  # resources, if they turn out to have a limit
    unlimited: list[int] = field(default_factory=list)  # amounts with no sign of a limit
    resources: list[int] = field(default_factory=list)  # the amounts that were given a capacity
    name: int | None = None
    copies: int | None = None
    group: int | None = None

    def heading(self, column: int) -> str:
        """Return a column's heading as it is written."""
        return as_name(self.header.at(column))

    def error(self, row: SheetRow, column: int, message: str, *remedies: Remedy) -> CellError:
        """Return an error that points at a cell."""
        return self.sheet.cell_error(row, column, self.heading(column), message, *remedies)

    def skip_column(self, column: int) -> Remedy:
        """Return the option that leaves a column out."""
        return self.sheet.skip_column(column, self.heading(column))

    def is_like_an_item(self, row: SheetRow) -> bool:
        """Tell whether a row has a value and a requirement, unlike "Rate, 8%"."""
        return is_number(row.at(self.value)) and any(row.at(c) != "" for c in self.amounts)

    def titles(self, row: SheetRow) -> list[str]:
        """Return a row's labels, or only its name if it has a value and that name is its own."""
        name = "" if self.name is None else as_name(row.at(self.name))
        if name and is_number(row.at(self.value)):
            return [name] if self._name_counts[name] < 2 else []
        return self.row_labels(row)

    @cached_property
    def is_as_saved(self) -> bool:
        """Whether the table has the very form in which augnet writes one, with any names."""
        first, *items, last = self.sheet.rows
        return (
            first.cells[:2] == ["item", "value"]
            and last.cells[:2] == ["capacity", ""]
            and all(is_number(last.at(column)) for column in range(2, len(first.cells)))
            and all(is_number(row.at(1)) for row in items)
        )

    @cached_property
    def _name_counts(self) -> Counter[str]:
        return Counter(as_name(row.at(self.name or 0)) for row in self.body)

    def row_labels(self, row: SheetRow) -> list[str]:
        """Return a row's text outside the resources, or else its identifiers."""
        cells = (row.at(column) for column in [*self.labels, self.value])
        texts = [c for c in cells if isinstance(c, str) and c not in BLANKS and not is_number(c)]
        return texts or [as_name(row.at(c)) for c in self.labels if row.at(c) not in BLANKS]


def find_structure(sheet: Sheet, options: ReadOptions) -> TableStructure:
    """Find a sheet's header, the rows around it, and the kind of each column."""
    sheet = replace(sheet, rows=[row for row in sheet.rows if row.line not in options.ignore_rows])
    first = find_header(sheet, options)
    if first is None:
        raise no_header(sheet, options)
    value = value_columns(sheet, first, options)[0]
    header, second = whole_header(sheet, first, value)
    header_rows = [first, second] if second else [first]
    rows = [row for row in sheet.rows if row is not first]
    if second:
        rest = (row.without(second.filled()) if row.line == second.line else row for row in rows)
        rows = list(filter(SheetRow.filled, rest))
    above = [row for row in rows if row.line < header.line]
    body = [row for row in rows[len(above) :] if row.cells != first.cells and not _is_comment(row)]

    outside = find_outside_limits(above, header, body, value)
    header = header.without(outside.columns)
    above, body = outside.cut_from(above), outside.cut_from(body)
    body = _without_objective(body, value) if sheet.lines else body
    table = TableStructure(
        sheet, header, value, above, body, header_rows, outside.limits, _ignored(header, options)
    )
    table.copies, table.group = (
        None if wanted is None else find_column(header, wanted)
        for wanted in (options.copies_column, options.group_column)
    )
    table.ignored |= {column for column in (table.copies, table.group) if column is not None}
    _sort_columns(table, options)
    return table


def _is_comment(row: SheetRow) -> bool:
    if not as_name(row.at(0)).startswith("#"):
        return False
    return not any(is_number(cell) or spreadsheet_fault(cell) for cell in row.cells)


def _without_objective(body: list[SheetRow], value: int) -> list[SheetRow]:
    """Remove a Solver model's "Total NPV" and its number, which stand among the limits."""
    rows = list(body)
    for place, row in enumerate(body):
        for column in row.filled():
            label = row.at(column)
            if column > value and words.sums_up(label) and words.hints_at_value(label):
                if is_number(row.at(column + 1)) and not is_number(row.at(value)):
                    rows[place] = rows[place].without([column, column + 1])
                elif place + 1 < len(body) and not is_number(body[place + 1].at(value)):
                    rows[place] = rows[place].without([column])
                    rows[place + 1] = rows[place + 1].without([column])
    return list(filter(SheetRow.filled, rows))


def _ignored(header: SheetRow, options: ReadOptions) -> set[int]:
    wanted = set(map(words.plain_name, options.ignore_columns))
    if options.columns:
        wanted.add(SKIP)
    named = {c for c, cell in enumerate(header.cells) if words.plain_name(cell) in wanted}
    return named | {find_column(header, name) for name in options.ignore_columns}


def _sort_columns(table: TableStructure, options: ReadOptions) -> None:
    """Choose the columns of values and names, and sort the rest into labels and amounts."""
    header, body = table.header, table.body
    values = value_columns(replace(table.sheet, rows=body), header.without(table.ignored), options)
    limited = _limited_columns(table, values, options)
    table.value = _value(table, values, limited, options)
    given = {find_column(header, name) for name in options.capacities}
    for column in range(max(len(row.cells) for row in [header, *body])):
        cells = [cell for row in body if (cell := row.at(column)) != ""]
        if (
            column != table.value
            and column not in table.ignored
            and (cells or header.at(column) != "")
        ):
            if _is_aside(table, column, cells) and column not in given:
                continue
            is_label = _is_label(table, column, cells, column in limited, options)
            (table.labels if is_label else table.amounts).append(column)
    table.unlimited = [column for column in table.amounts if column not in limited]
    table.name = min(table.labels, key=lambda column: _name_rank(table, column), default=None)


def _value(table: TableStructure, found: list[int], limited: set[int], options: ReadOptions) -> int:
    """Return the one column of values among those that were `found`, or raise an error."""
    if len(found) > 1:  # a column with a limit is a resource, whatever it is called
        found = [column for column in found if column not in limited] or found
    if len(found) == 1:
        return found[0]
    if not found:
        message = "the column of values is left out, or is put to another use."
        raise table.sheet.error(
            table.header, message, Remedy("choose other values", "value_column")
        )
    names = " and ".join(f'"{table.heading(column)}"' for column in found)
    headings = dict.fromkeys(map(table.heading, found))
    if options.value_column or len(headings) == 1:
        raise table.error(table.header, found[1], f"{names} could each be the value. Rename one.")
    raise table.error(
        table.header, found[1], f"{names} could each be the value.", *map(value_remedy, headings)
    )


def _limited_columns(table: TableStructure, values: list[int], options: ReadOptions) -> set[int]:
    """Return the columns that seem to have a capacity, and so must not be dropped."""
    limited: set[int] = set()
    for row in table.above + table.body:
        if all(any(numbers_by_mark(row.at(column)).values()) for column in values):
            continue  # an item
        labels = [words.hints_at_capacity(cell) and not is_figure(cell) for cell in row.cells]
        if any(map(words.CAPACITY.are, row.cells)):
            digits = (
                spreadsheet_fault(cell) or any(map(str.isdigit, str(cell))) for cell in row.cells
            )
            limited |= {c for c, found in enumerate(digits) if found and not labels[c]}
        elif (any(labels) or row.line > table.header.line) and not any(
            words.USED.occur_in(cell) or words.TOTAL.are(cell) for cell in row.cells
        ):
            limited |= {
                c for c in row.filled() if is_figure(row.at(c)) and c > min(values, default=0)
            }
    if not limited:
        limited = {limit.resource for limit in table.limits if limit.resource is not None}
    return limited | {find_column(table.header, name) for name in options.capacities}


def _is_label(
    table: TableStructure, column: int, cells: list[Cell], has_limit: bool, options: ReadOptions
) -> bool:
    """Tell whether a column holds names, identifiers or other text, rather than amounts."""
    heading = table.header.at(column)
    if words.plain_name(heading) in map(words.plain_name, options.capacities):
        return False
    numbers = (found["."] for cell in cells if "." in (found := numbers_by_mark(cell)))
    first = list(islice(numbers, 3))
    counting = len(first) > 1 and all(b == a + 1 for a, b in pairwise(chain(first, numbers)))
    if words.NAME.are(heading):  # "items" with a limit counts the items
        return counting or not has_limit or (heading == "item" and bool(options.columns))
    if words.means_identifier(heading):
        if has_limit and not counting:
            raise table.error(
                table.header,
                column,
                "this looks like an identifier, yet it has a capacity.",
                Remedy("read it as a resource", "capacities", as_name(heading)),
                table.skip_column(column),
            )
        return True
    if heading == "" and counting and column < len(table.header.cells):
        return True
    if has_limit:
        return False
    if column < table.value and not table.amounts and counting and first == [1, 2, 3]:
        return True
    if column < table.value and any(words.CAPACITY.are(x) or names_any_limit(x) for x in cells):
        return True
    # Dashes may stand for zeros, so they do not make a column one of text.
    said = [cell for cell in cells if cell not in BLANKS]
    figures = sum(is_number(cell) or is_number(split_sign(cell)[1]) for cell in said)
    if 0 < 2 * figures < len(said):
        figures += sum(1 for cell in said if spreadsheet_fault(cell))
    return 2 * figures < len(said) or not said


def _is_aside(table: TableStructure, column: int, cells: list[Cell]) -> bool:
    """Tell whether a line such as "Rate, 8%" is set off from a table whose items run across."""
    lines, heading = table.sheet.lines, table.header.at(column)
    if not lines or len(cells) != 1 or len(table.body) < 3 or words.hints_at_capacity(heading):
        return False
    between = lines[table.value : column + 1]
    is_set_off = column < table.value or between[-1] - between[0] >= len(between)
    is_repeated = table.header.cells.count(heading) > 1
    return is_set_off and not is_repeated and table.body[0].at(column) != ""


def _name_rank(table: TableStructure, column: int) -> tuple[bool, bool, bool]:
    """Rank a column of labels as the items' names. The least is the best."""
    heading = table.header.at(column)
    items = [row for row in table.body if is_number(row.at(table.value))]
    sparse = 2 * sum(row.at(column) != "" for row in items) < len(items)
    return (
        not words.NAME.are(heading),
        sparse,
        heading == "" or words.means_identifier(heading),
    )
