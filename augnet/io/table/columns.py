"""Cut the table out of its sheet, and decide what each column is for."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice, pairwise

from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.entry import ReadOptions
from augnet.io.sheet import Cell, CellError, Sheet, SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import split_sign
from augnet.io.table.capacities.labelled_limits import StatedLimit, is_figure, names_any_limit
from augnet.io.table.capacities.outside_table import find_outside_limits
from augnet.io.table.header import find_column, find_header, joined, no_header, value_column
from augnet.io.table.words import BLANKS


@dataclass
class TableStructure:
    """Columns are counted from 0."""

    sheet: Sheet
    header: SheetRow
    value: int
    above: list[SheetRow]
    body: list[SheetRow]
    header_rows: list[SheetRow]
    limits: list[StatedLimit]  # those that stand apart from the table
    ignored: set[int]
    labels: list[int] = field(default_factory=list)  # names, identifiers and other text
    amounts: list[int] = field(default_factory=list)  # resources, if they turn out to have a limit
    unlimited: list[int] = field(default_factory=list)  # amounts with no sign of a limit
    name: int | None = None

    def heading(self, column: int) -> str:
        """A column's heading as written."""
        return as_name(self.header.at(column))

    def error(self, row: SheetRow, column: int, message: str) -> CellError:
        """An error that points at a cell."""
        return self.sheet.error(row, column, self.heading(column), message)

    def skip_column(self, column: int) -> str:
        """The option that leaves a column out."""
        return self.sheet.skip_column(column, self.heading(column))

    def is_like_an_item(self, row: SheetRow) -> bool:
        """Whether a row has a value and something under a resource, unlike "Rate, 8%"."""
        return is_number(row.at(self.value)) and any(row.at(c) != "" for c in self.amounts)

    def titles(self, row: SheetRow) -> list[str]:
        """A row's labels; but an item with a name of its own may be "Used" or "Available"."""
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
        """What a row is called: its text outside the resources, or else its identifiers."""
        cells = (row.at(column) for column in [*self.labels, self.value])
        texts = [c for c in cells if isinstance(c, str) and c not in BLANKS and not is_number(c)]
        return texts or [as_name(row.at(c)) for c in self.labels if row.at(c) not in BLANKS]


def find_structure(sheet: Sheet, options: ReadOptions) -> TableStructure:
    """The header, the rows around it, and the kind of each column."""
    sheet = replace(sheet, rows=[row for row in sheet.rows if row.line not in options.ignore_rows])
    first = find_header(sheet, options)
    if first is None:
        raise no_header(sheet, options)
    value = value_column(sheet, first, options)[0]
    header, second = joined(sheet, first, value)
    header_rows = [first, second] if second else [first]
    rows = [row for row in sheet.rows if row is not first]
    if second:
        rest = (row.without(second.filled()) if row.line == second.line else row for row in rows)
        rows = list(filter(SheetRow.filled, rest))
    above = [row for row in rows if row.line < header.line]
    body = [row for row in rows[len(above) :] if row.cells != first.cells and not _is_comment(row)]

    panels = find_outside_limits(above, header, body, value)
    header = header.without(panels.columns)
    above, body = panels.cut_from(above), panels.cut_from(body)
    body = _without_objective(body, value) if sheet.lines else body
    layout = TableStructure(
        sheet, header, value, above, body, header_rows, panels.limits, _ignored(header, options)
    )
    _sort_columns(layout, options)
    return layout


def _is_comment(row: SheetRow) -> bool:
    if not as_name(row.at(0)).startswith("#"):
        return False
    return not any(is_number(cell) or spreadsheet_fault(cell) for cell in row.cells)


def _without_objective(body: list[SheetRow], value: int) -> list[SheetRow]:
    """A Solver model has "Total NPV" and its number in a corner, often in line with the limits."""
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
    named = {c for c, cell in enumerate(header.cells) if words.plain_name(cell) in wanted}
    return named | {find_column(header, name) for name in options.ignore_columns}


def _sort_columns(layout: TableStructure, options: ReadOptions) -> None:
    header, body = layout.header, layout.body
    values = value_column(replace(layout.sheet, rows=body), header.without(layout.ignored), options)
    limited = _limited_columns(layout, values, options)
    layout.value = _value(layout, values, limited, options)
    given = {find_column(header, name) for name in options.capacities}
    for column in range(max(len(row.cells) for row in [header, *body])):
        cells = [cell for row in body if (cell := row.at(column)) != ""]
        if (
            column != layout.value
            and column not in layout.ignored
            and (cells or header.at(column) != "")
        ):
            if _is_aside(layout, column, cells) and column not in given:
                continue
            is_label = _is_label(layout, column, cells, column in limited, options)
            (layout.labels if is_label else layout.amounts).append(column)
    layout.unlimited = [column for column in layout.amounts if column not in limited]
    layout.name = min(layout.labels, key=lambda column: _name_rank(layout, column), default=None)


def _value(
    layout: TableStructure, found: list[int], limited: set[int], options: ReadOptions
) -> int:
    if len(found) > 1:  # a column with a limit is a resource, whatever it is called
        found = [column for column in found if column not in limited] or found
    if len(found) == 1:
        return found[0]
    if not found:
        message = "the value column is ignored. Give --value-column."
        raise layout.sheet.error(layout.header, None, "", message)
    names = " and ".join(f'"{layout.heading(column)}"' for column in found)
    cure = "Rename one." if options.value_column else "Choose one with --value-column NAME."
    raise layout.error(layout.header, found[1], f"{names} could each be the value. {cure}")


def _limited_columns(layout: TableStructure, values: list[int], options: ReadOptions) -> set[int]:
    """The columns that seem to have a capacity. None of them may be dropped without a word."""
    limited: set[int] = set()
    for row in layout.above + layout.body:
        if all(any(numbers_by_mark(row.at(column)).values()) for column in values):
            continue  # an item
        labels = [words.hints_at_capacity(cell) and not is_figure(cell) for cell in row.cells]
        if any(map(words.CAPACITY.are, row.cells)):
            digits = (
                spreadsheet_fault(cell) or any(map(str.isdigit, str(cell))) for cell in row.cells
            )
            limited |= {c for c, found in enumerate(digits) if found and not labels[c]}
        elif (any(labels) or row.line > layout.header.line) and not any(
            words.USED.occur_in(cell) or words.TOTAL.are(cell) for cell in row.cells
        ):
            limited |= {
                c for c in row.filled() if is_figure(row.at(c)) and c > min(values, default=0)
            }
    if not limited:
        limited = {limit.resource for limit in layout.limits if limit.resource is not None}
    return limited | {find_column(layout.header, name) for name in options.capacities}


def _is_label(
    layout: TableStructure, column: int, cells: list[Cell], has_limit: bool, options: ReadOptions
) -> bool:
    heading = layout.header.at(column)
    if words.plain_name(heading) in map(words.plain_name, options.capacities):
        return False
    numbers = (found["."] for cell in cells if "." in (found := numbers_by_mark(cell)))
    first = list(islice(numbers, 3))
    counting = len(first) > 1 and all(b == a + 1 for a, b in pairwise(chain(first, numbers)))
    if words.NAME.are(heading):  # "items" with a limit counts the items
        return counting or not has_limit
    if words.means_identifier(heading):
        if has_limit and not counting:
            raise layout.error(
                layout.header,
                column,
                f"this looks like an identifier, yet it has a capacity. If it is a resource, give "
                f'--capacity "{as_name(heading)}=NUMBER"; if not, {layout.skip_column(column)}.',
            )
        return True
    if heading == "" and counting and column < len(layout.header.cells):
        return True
    if has_limit:
        return False
    if column < layout.value and not layout.amounts and counting and first == [1, 2, 3]:
        return True
    if column < layout.value and any(words.CAPACITY.are(x) or names_any_limit(x) for x in cells):
        return True
    # Dashes may stand for zeros, so they do not make a column one of text.
    said = [cell for cell in cells if cell not in BLANKS]
    figures = sum(is_number(cell) or is_number(split_sign(cell)[1]) for cell in said)
    figures += sum(map(bool, map(spreadsheet_fault, said))) if 0 < 2 * figures < len(said) else 0
    return 2 * figures < len(said) or not said


def _is_aside(layout: TableStructure, column: int, cells: list[Cell]) -> bool:
    """Where the items run across, a line such as "Rate, 8%" that is set off from the table."""
    lines, heading = layout.sheet.lines, layout.header.at(column)
    if not lines or len(cells) != 1 or len(layout.body) < 3 or words.hints_at_capacity(heading):
        return False
    between = lines[layout.value : column + 1]
    is_set_off = column < layout.value or between[-1] - between[0] >= len(between)
    is_repeated = layout.header.cells.count(heading) > 1
    return is_set_off and not is_repeated and layout.body[0].at(column) != ""


def _name_rank(layout: TableStructure, column: int) -> tuple[bool, bool, bool]:
    heading = layout.header.at(column)
    items = [row for row in layout.body if is_number(row.at(layout.value))]
    sparse = 2 * sum(row.at(column) != "" for row in items) < len(items)
    return (
        not words.NAME.are(heading),
        sparse,
        heading == "" or words.means_identifier(heading),
    )
