"""Cut the table out of its sheet, and decide what each of its columns is for."""

from collections.abc import Iterator
from itertools import dropwhile, groupby

from augnet.io.cell_numbers import is_number, number_in
from augnet.io.options import ReadOptions
from augnet.io.read_errors import CellError, Remedy
from augnet.io.sheet import Cell, Sheet, SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.header import find_column, find_header, value_columns, value_remedy
from augnet.io.table.labels import Headings, Kind, is_figure, is_nonzero, kind_of, sign_of
from augnet.io.table.range_and_headings import SKIP


class Table:
    """A sheet whose items run down, with the kind of each column. Columns count from 0.

    A column is that of the `value`, the `copies` or the `group`, or is among the `ignored`, the
    `amounts` or the `labels`, or stands `apart` in a panel of limits or workings. Later steps fill
    in the `items`, `totals` and `resources`, and the other cells that they have `understood`.
    """

    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.sheet, self.options, self.decimal = sheet, options, "."
        self.items: list[SheetRow] = []
        self.totals: dict[int, SheetRow] = {}  # by line
        self.resources: list[int] = []
        self.understood: set[tuple[int, int]] = set()  # by line and column
        self.notes: list[str] = []
        self.header, self.rows = find_header(sheet, options)
        self.body = [row for row in self.rows if row.line > self.header.line]
        self.given = {self._column(name): limit for name, limit in options.capacities.items()}
        self.copies = self._column(options.copies_column) if options.copies_column else None
        self.group = self._column(options.group_column) if options.group_column else None
        names = {*map(words.plain_name, options.ignore_columns), *[SKIP] * bool(options.columns)}
        self.ignored = {c for c, x in enumerate(self.header.cells) if words.plain_name(x) in names}
        self.ignored |= set(map(self._column, options.ignore_columns))
        told = self.ignored | {c for c in (self.copies, self.group) if c is not None}
        self._choose_value(value_columns(self.header.without(told), self.body, options))
        self._sort_columns(told)

    def heading(self, column: int) -> str:
        """Return a column's heading as it is written."""
        return as_name(self.header.at(column))

    def error(self, row: SheetRow, column: int, message: str, *remedies: Remedy) -> CellError:
        """Return an error that points at a cell."""
        return self.sheet.cell_error(row, column, self.heading(column), message, *remedies)

    def skip_column(self, column: int) -> Remedy:
        """Return the option that leaves a column out."""
        return self.sheet.skip_column(column, self.heading(column))

    def skip_row(self, row: SheetRow) -> Remedy:
        """Return the option that leaves out a row which might be an item."""
        remedy = self.sheet.skip_row(row)
        return remedy._replace(purpose=f"{remedy.purpose} if it is no item")

    def label(self, row: SheetRow) -> str:
        """Return a row's name or its first other text outside the resources, or else its number."""
        cells = [row.at(c) for c in [self.name, *self.labels, self.value] if c is not None]
        texts = (cell for cell in cells if cell not in words.BLANKS and not is_figure(cell))
        return as_name(next(texts, "" if self.name is None else cells[0]))

    def numbers(self, row: SheetRow) -> list[float | None]:
        """Return a row's value and amounts, with None for each cell that holds no number."""
        return [number_in(row.at(c), self.decimal) for c in [self.value, *self.amounts]]

    def has_signs(self, line: int) -> bool:
        """Tell whether a line has signs such as ≤ in place of amounts."""
        return any(sign_of(x.at(c)) for x in self.body if x.line == line for c in self.amounts)

    def _column(self, name: str) -> int:
        return find_column(self.sheet, self.header, name)

    def _choose_value(self, found: list[int]) -> None:
        """Choose among the columns that could be the values. One with a capacity is not."""
        self.limited = set(self.given)  # the columns that seem to have a capacity
        for row in self.rows:
            is_item = all(is_nonzero(row.at(column)) for column in found)
            if not is_item and Kind.UPPER in map(kind_of, row.cells):
                self.limited.update(c for c in row.filled() if is_figure(row.at(c)))
        if not found:
            message = "the column of values is left out, or is put to another use."
            raise self.sheet.error(self.header, message, Remedy("choose others", "value_column"))
        self.value, *others = found = [c for c in found if c not in self.limited] or found
        if others:
            names = " and ".join(f'"{self.heading(column)}"' for column in found)
            choices = list(map(value_remedy, dict.fromkeys(map(self.heading, found))))
            choices = choices if choices[1:] and not self.options.value_column else []
            message = f"{names} could each be the value.{'' if choices else ' Rename one.'}"
            raise self.error(self.header, others[0], message, *choices)

    def _sort_columns(self, told: set[int]) -> None:
        """Sort the columns into panels, amounts and labels, and choose the names."""
        header = self.header
        self.headings = Headings(header, set(header.filled()) - {self.value})
        valued = [row for row in self.body if is_number(row.at(self.value))]
        # Rows such as "Staff,60" and "Staff,40,<=,60" have no say in what a column holds.
        wide = (row for row in valued if row.filled()[2:] or is_number(row.at(row.filled()[0])))
        self._sample = [x for x in wide if not sign_of(x.at(x.filled()[:3][-1]))] or valued
        filled = sorted({column for row in [header, *self.body] for column in row.filled()})
        self.apart = set(self._in_panels(filled))
        self.panels = [set(run) for found, run in groupby(filled, self.apart.__contains__) if found]
        columns = set(filled) - {self.value} - told - self.apart
        self.amounts = set(filter(self._holds_amounts, columns))
        self.labels = columns - self.amounts
        self.name = min(sorted(self.labels), key=self._name_rank, default=None)
        self.headings = Headings(header, self.amounts | self.ignored - self.apart)

    def _cells(self, column: int) -> list[Cell]:
        return [cell for row in self._sample if (cell := row.at(column)) not in words.BLANKS]

    def _in_panels(self, filled: list[int]) -> Iterator[int]:
        """Yield the columns that hold limits or workings, and not the items' data."""
        places = self.sheet.lines or range(filled[-1] + 1)
        for _, run in groupby(enumerate(filled), key=lambda pair: places[pair[1]] - pair[0]):
            block = [column for _, column in run]
            tail = list(dropwhile(lambda column: not self._lists_resources(column), block))
            if self.value not in block and (len(tail) == 1 or self._is_set_off(block)):
                yield from block
            elif tail[1:] and self.value not in tail:
                yield from tail
            else:
                yield from filter(self._holds_limits, block)

    def _lists_resources(self, column: int) -> bool:
        """Tell whether a column begins with the names of others, as a list of limits does."""
        cells = [x for row in self.body[:50] if (x := row.at(column)) != "" and not sign_of(x)]
        named = [self.headings.meaning(cell).resource for cell in cells[:3]]
        return not {None, column} & set(named) and len(set(named)) == len(named) > 0

    def _is_set_off(self, block: list[int]) -> bool:
        """Tell whether columns beyond a blank one hold figures, but none for each item."""
        named = {self.headings.meaning(self.heading(column)).resource for column in block}
        if block[1:] and named - {None, *block}:  # the table's headings again
            return True
        first, is_panel_side = self._cells(block[0]), block[1:] and block[0] > self.value
        headed = filter(self.heading, block) if is_panel_side else block  # names need no heading
        return (
            any(is_figure(row.at(column)) for row in [self.header, *self.body] for column in block)
            and not any(len(self._cells(column)) == len(self._sample) > 1 for column in headed)
            and not (self.heading(block[0]) and first and all(map(is_figure, first)))
        )

    def _holds_limits(self, column: int) -> bool:
        """Tell whether a column is like "Capacity" or "Max weight", with one figure for all."""
        heading, cells, count = self.heading(column), self._cells(column), len(self._sample)
        if not words.CAPACITY.occur_in(heading) and not words.LEAST.occur_in(heading):
            return words.TOTAL.occur_in(heading) and len(cells) == 1 < count
        others = Headings(self.header, set(self.header.filled()) - {column, self.value})
        resource, kind, _ = others.meaning(heading)
        return (
            kind in (Kind.UPPER, Kind.LOWER)
            and (0 < len(cells) < count or len(set(cells)) == 1 < count)
            and column not in self.limited
            and (resource is not None or self.limited == set(self.given))
            and not any(heading in row.cells for row in self.rows)
        )

    def _holds_amounts(self, column: int) -> bool:
        """Tell whether a column holds amounts, rather than names, identifiers or other text."""
        heading, cells = self.heading(column), self._cells(column)
        is_limited = column in self.limited and not (self.options.columns and heading == "item")
        if column in self.given or not cells:
            return heading != ""
        if 2 * sum(map(is_figure, cells)) + is_limited <= len(cells):
            return False
        numbers = [n for row in self.body if (n := number_in(row.at(column), ".")) is not None]
        is_counting = len(numbers) > 1 and numbers == [numbers[0] + i for i in range(len(numbers))]
        if words.NAME.are(heading) or words.means_identifier(heading):
            return is_limited and not is_counting
        is_first = column == self.header.filled()[0] and not is_limited
        return not (is_counting and (heading == "" or (is_first and numbers[:3] == [1, 2, 3])))

    def _name_rank(self, column: int) -> tuple[bool, ...]:
        """Rank a column of labels as the items' names. The least is the best."""
        heading = self.heading(column)
        is_poor = 2 * len(set(self._cells(column))) <= len(self._sample)
        return not words.NAME.are(heading), is_poor, not heading or words.means_identifier(heading)
