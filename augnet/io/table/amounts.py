"""Read a table's cells as numbers, or say which cell stands in the way."""

from itertools import chain

from augnet.base.limits import SMALLEST_NUMBER
from augnet.base.number_format import counted
from augnet.io.cell_numbers import decimal_remedies, is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.read_errors import CellError, Remedy
from augnet.io.sheet import GIVEN_HEADER_LINE, Cell, SheetRow, as_name
from augnet.io.table.capacities.inequality_signs import split_sign
from augnet.io.table.structure import TableStructure
from augnet.io.table.words import ZEROS
from augnet.problem.validation import why_invalid


def refuse_long_rows(table: TableStructure) -> None:
    """Refuse a number beyond the header, which shows that a separator has split a cell."""
    width = len(table.header.cells)
    beyond = [column for column in table.amounts + table.labels if column >= width]
    for row in table.body if table.sheet.may_be_ragged else ():
        if any(is_number(row.at(column)) for column in beyond):
            raise table.sheet.error(
                row,
                f"this row has {len(row.cells)} cells and the header has {width}. Put quotes "
                "around any name or number with the separator in it.",
            )


def decimal_mark(table: TableStructure) -> str:
    """Return the decimal mark that the table's own numbers show it to use."""
    proof: dict[str, tuple[SheetRow, int, Cell]] = {}
    doubt = None
    columns = (table.value, *table.amounts)
    # A note such as "Rate, 0.08" under the table has no say.
    rows = [row for row in table.body if any(is_number(row.at(c)) for c in table.amounts)]
    rows += [row for row in table.above if not is_number(row.at(table.value))]
    cells = ((row, column, row.at(column)) for row in rows for column in columns)
    apart = ((limit.row, limit.column, limit.number) for limit in table.limits)
    for row, column, cell in chain(cells, apart):
        found = numbers_by_mark(cell) or numbers_by_mark(split_sign(cell)[1])
        if len(found) == 1:
            proof.setdefault(next(iter(found)), (row, column, cell))
        elif found and doubt is None and found["."] != found[","] and found["."] == found["."]:
            doubt = row, column, cell, found
    if len(proof) == 2:
        (first, first_column, first_cell), (row, column, cell) = proof.values()
        place = table.sheet.place(first, first_column, table.heading(first_column))
        raise table.error(
            row,
            column,
            f'"{cell}" and "{first_cell}" ({place}) use different decimal marks. Write all numbers '
            "one way.",
        )
    if not proof and doubt and not table.sheet.usual_decimal:
        row, column, cell, found = doubt
        raise table.error(
            row,
            column,
            f'"{cell}" could be two numbers, since nothing shows the decimal mark.',
            *decimal_remedies(found),
        )
    return next(iter(proof), table.sheet.usual_decimal or ".")


class AmountReader:
    """Turns cells into values, requirements and capacities."""

    def __init__(self, table: TableStructure, decimal: str, blank_is_zero: bool) -> None:
        self.table, self.decimal, self.blank_is_zero = table, decimal, blank_is_zero
        self.blanks = 0  # how many were read as 0

    def read(self, row: SheetRow, column: int, noun: str, cell: Cell | None = None) -> float:
        """Return the number at a place, or in `cell` if that is the part of it to read."""
        cell = row.at(column) if cell is None else cell
        number = numbers_by_mark(cell).get(self.decimal)
        if number is not None:
            if SMALLEST_NUMBER <= number < 2**53:
                return number
            if wrong := why_invalid(abs(number) if noun == "value" else number, noun):
                raise self.table.error(row, column, f"{wrong}.")
            return number
        is_cut = column >= len(row.cells) and self.table.sheet.may_be_ragged
        if self.blank_is_zero and cell in ZEROS and not is_cut and self._may_be_blank(row, noun):
            self.blanks += 1
            return 0
        raise self._no_number(row, column, cell, noun, is_cut)

    def _may_be_blank(self, row: SheetRow, noun: str) -> bool:
        """Tell whether a blank is 0. A row with no value may hold limits, unless among items."""
        if noun != "value":
            return noun == "requirement"
        sides = {
            item.line < row.line for item in filter(self.table.is_like_an_item, self.table.body)
        }
        return (
            len(sides) == 2 and not any(map(spreadsheet_fault, row.cells)) and len(row.filled()) > 1
        )

    def _no_number(
        self, row: SheetRow, column: int, cell: Cell, noun: str, is_cut: bool
    ) -> CellError:
        """Return the error for a cell that holds no number."""
        table, skip_row = self.table, self.table.sheet.skip_row(row)
        faults = map(spreadsheet_fault, row.cells if cell == "" else [cell])
        if fault := next(filter(None, faults), None):
            return table.error(row, column, f"{fault}.", skip_row)
        if is_cut:
            message = (
                f"this row has {counted(len(row.cells), 'cell')} and the header has "
                f"{len(table.header.cells)}. Fill in the missing ones."
            )
            return table.error(row, column, message, skip_row)
        if cell in ZEROS:
            zero = (
                [Remedy("read blank cells as 0", "blank_is_zero", True)]
                if noun == "requirement"
                else []
            )
            return table.error(
                row, column, f"the {noun} is missing. Write 0 for none.", *zero, skip_row
            )
        mark = f' with the decimal mark "{self.decimal}"' if numbers_by_mark(cell) else ""
        message = f'"{as_name(cell)[:40]}" is not a number{mark}. Write the {noun} in digits.'
        if table.header.line == GIVEN_HEADER_LINE and row is table.body[0]:
            return table.error(row, column, message, skip_row)  # it may be the file's own header
        skip_column = [] if column == table.value else [table.skip_column(column)]
        return table.error(row, column, message, *skip_column)
