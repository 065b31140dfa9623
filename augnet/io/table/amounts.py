"""Read a table's cells as numbers, or say which cell stands in the way."""

from itertools import chain

from augnet.base.limits import SMALLEST_NUMBER
from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.sheet import Cell, SheetRow, as_name
from augnet.io.table.capacities.inequality_signs import split_sign
from augnet.io.table.columns import TableStructure
from augnet.io.table.words import ZEROS
from augnet.problem.validation import why_invalid


def refuse_long_rows(layout: TableStructure) -> None:
    """A number beyond the header means that a separator has split a name or a number."""
    width = len(layout.header.cells)
    beyond = [column for column in layout.amounts + layout.labels if column >= width]
    for row in layout.body if layout.sheet.may_be_ragged else ():
        if any(is_number(row.at(column)) for column in beyond):
            raise layout.sheet.error(
                row,
                None,
                "",
                f"this row has {len(row.cells)} cells and the header has {width}. Put quotes "
                "around any name or number with the separator in it.",
            )


def decimal_mark(layout: TableStructure) -> str:
    """The mark that the table's own numbers show it to use."""
    proof: dict[str, tuple[SheetRow, int, Cell]] = {}
    doubt = None
    columns = (layout.value, *layout.amounts)
    # A note such as "Rate, 0.08" under the table has no say.
    rows = [row for row in layout.body if any(is_number(row.at(c)) for c in layout.amounts)]
    rows += [row for row in layout.above if not is_number(row.at(layout.value))]
    cells = ((row, column, row.at(column)) for row in rows for column in columns)
    apart = ((limit.row, limit.column, limit.number) for limit in layout.limits)
    for row, column, cell in chain(cells, apart):
        found = numbers_by_mark(cell) or numbers_by_mark(split_sign(cell)[1])
        if len(found) == 1:
            proof.setdefault(next(iter(found)), (row, column, cell))
        elif found and doubt is None and found["."] != found[","] and found["."] == found["."]:
            doubt = row, column, cell, found
    if len(proof) == 2:
        (first, first_column, first_cell), (row, column, cell) = proof.values()
        place = layout.sheet.place(first, first_column, layout.heading(first_column))
        raise layout.error(
            row,
            column,
            f'"{cell}" and "{first_cell}" ({place}) use different decimal marks. Write all numbers '
            "one way.",
        )
    if not proof and doubt and not layout.sheet.usual_decimal:
        row, column, cell, found = doubt
        raise layout.error(
            row,
            column,
            f'"{cell}" could be {found["."]:g} (give --decimal .) or {found[","]:g} '
            "(give --decimal ,).",
        )
    return next(iter(proof), layout.sheet.usual_decimal or ".")


class AmountReader:
    """Turns cells into values, requirements and capacities."""

    def __init__(self, layout: TableStructure, decimal: str, blank_is_zero: bool) -> None:
        self.layout, self.decimal, self.blank_is_zero = layout, decimal, blank_is_zero
        self.blanks = 0  # how many were read as 0

    def read(self, row: SheetRow, column: int, noun: str, cell: Cell | None = None) -> float:
        """The number at a place, or in `cell` if that is the part of it to read."""
        cell = row.at(column) if cell is None else cell
        number = numbers_by_mark(cell).get(self.decimal)
        if number is not None:
            if SMALLEST_NUMBER <= number < 2**53:
                return number
            if wrong := why_invalid(abs(number) if noun == "value" else number, noun):
                raise self.layout.error(row, column, f"{wrong}.")
            return number
        is_cut = column >= len(row.cells) and self.layout.sheet.may_be_ragged
        if self.blank_is_zero and cell in ZEROS and not is_cut and self._may_be_blank(row, noun):
            self.blanks += 1
            return 0
        raise self.layout.error(row, column, self._why_not(row, column, cell, noun, is_cut))

    def _may_be_blank(self, row: SheetRow, noun: str) -> bool:
        """A row with no value may hold limits, unless it stands among the items."""
        if noun != "value":
            return noun == "requirement"
        sides = {
            item.line < row.line for item in filter(self.layout.is_like_an_item, self.layout.body)
        }
        return (
            len(sides) == 2 and not any(map(spreadsheet_fault, row.cells)) and len(row.filled()) > 1
        )

    def _why_not(self, row: SheetRow, column: int, cell: Cell, noun: str, is_cut: bool) -> str:
        layout, skip_row = self.layout, self.layout.sheet.skip_row(row)
        if wrong := spreadsheet_fault(cell) or (
            cell == "" and next(filter(None, map(spreadsheet_fault, row.cells)), None)
        ):
            return f"{wrong}, or give {skip_row}."
        if is_cut:
            return (
                f"this row has {len(row.cells)} cells and the header has "
                f"{len(layout.header.cells)}. Fill in the missing ones, or give {skip_row}."
            )
        if cell in ZEROS:
            blank = "--blank-is-zero or " * (noun == "requirement")
            return f"the {noun} is missing. Write 0 for none, or give {blank}{skip_row}."
        mark = f' with --decimal "{self.decimal}"' if numbers_by_mark(cell) else ""
        message = f'"{as_name(cell)[:40]}" is not a number{mark}. Write the {noun} in digits'
        return message + (
            "." if column == layout.value else f", or give {layout.skip_column(column)}."
        )
