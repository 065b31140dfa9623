"""Read a table's cells as numbers, or say which cell stands in the way."""

from collections.abc import Iterable
from itertools import chain

from augnet.base.limits import SMALLEST_NUMBER
from augnet.base.number_format import counted
from augnet.io.cell_numbers import decimal_remedies, is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.read_errors import Remedy
from augnet.io.sheet import Cell, SheetRow, as_name
from augnet.io.table.figures import Figure
from augnet.io.table.labels import Kind
from augnet.io.table.rows import is_typed_in_one
from augnet.io.table.structure import Table
from augnet.io.table.words import ZEROS, plain_name
from augnet.problem.validation import why_invalid

NOT_A_COUNT = "the number of copies must be a whole number, 0 or more. Write 1 for a single item."


def refuse_long_rows(table: Table) -> None:
    """Refuse a number beyond the header, which shows that a separator has split a cell."""
    width = len(table.header.cells)
    beyond = [column for column in table.amounts | table.labels if column >= width]
    for row in table.body if table.sheet.may_be_ragged else ():
        if any(is_number(row.at(column)) for column in beyond):
            fact = f"this row has {len(row.cells)} cells and the header has {width}."
            advice = "Put quotes around any name or number with the separator in it."
            raise table.sheet.error(row, f"{fact} {advice}")


def decimal_mark(table: Table, items: list[SheetRow], figures: list[Figure]) -> str:
    """Return the decimal mark that the items and the limits show to be in use."""
    cells = ((row, c, row.at(c)) for row in items for c in (table.value, *table.amounts))
    # A note such as "Rate, 0.08" under the table has no say.
    limits = (x[:3] for x in figures if x.is_aligned or x.kind is Kind.UPPER)
    proof: dict[str, tuple[SheetRow, int, Cell]] = {}
    doubt = None
    for row, column, cell in chain(cells, limits):
        found = numbers_by_mark(cell)
        if len(found) == 1:
            proof.setdefault(next(iter(found)), (row, column, cell))
        elif found and doubt is None and found["."] != found[","] and found["."] == found["."]:
            message = f'"{cell}" could be two numbers, since nothing shows the decimal mark.'
            doubt = table.error(row, column, message, *decimal_remedies(found))
    if len(proof) == 2:
        (first, first_column, first_cell), (row, column, cell) = proof.values()
        place = table.sheet.place(first, first_column, table.heading(first_column))
        message = f'"{cell}" and "{first_cell}" ({place}) use different decimal marks.'
        raise table.error(row, column, f"{message} Write all numbers one way.")
    if not proof and doubt and not table.sheet.usual_decimal:
        raise doubt
    return next(iter(proof), table.sheet.usual_decimal or ".")


def read_amount(table: Table, row: SheetRow, column: int, noun: str, cell: Cell = "") -> float:
    """Return a value, requirement or capacity, from `cell` if that is the part of it to read."""
    cell = row.at(column) if cell == "" else cell
    if (number := numbers_by_mark(cell).get(table.decimal)) is not None:
        size = abs(number) if noun == "value" else number
        if not SMALLEST_NUMBER <= size < 2**53 and (wrong := why_invalid(size, noun)):
            raise table.error(row, column, f"{wrong}.")
        return number
    if fault := next(filter(None, map(spreadsheet_fault, [cell] if cell else row.cells)), None):
        raise table.error(row, column, f"{fault}.")
    if is_typed_in_one(row) and len(row.filled()) <= len(table.amounts) + 1:
        message = "one cell here holds several numbers. Separate them as in the other rows."
        raise table.sheet.error(row, message)
    # A first or last row that lacks so much may hold a count or a result. Any other is an item.
    is_edge = row is table.items[0] or row is table.items[-1]
    value, *needs = table.numbers(row)
    is_stray = set(needs) == {None} and not (value and table.label(row))
    remedies = [table.skip_row(row)] * (is_edge and (is_stray or row.at(table.value) in ZEROS))
    if column >= len(row.cells) and table.sheet.may_be_ragged:
        message = f"this row has {counted(len(row.cells), 'cell')} and the header has "
        message += f"{len(table.header.cells)}. Fill in the missing ones."
    elif cell not in ZEROS:
        mark = f' with the decimal mark "{table.decimal}"' if is_number(cell) else ""
        message = f'"{as_name(cell)[:40]}" is not a number{mark}. Write the {noun} in digits.'
    elif table.options.blank_is_zero and (noun == "requirement" or not is_edge):
        return 0
    else:
        message = f"the {noun} is missing. Write 0 for none."
        if noun == "requirement":
            remedies.insert(0, Remedy("read blank cells as 0", "blank_is_zero", True))
    raise table.error(row, column, message, *remedies)


def copy_count(cell: Cell, decimal: str) -> int | None:
    """Return the number of copies in a cell, or None if it holds no such number."""
    number = numbers_by_mark(cell).get(decimal, -1)
    return int(number) if 0 <= number < 2**53 and number == int(number) else None


def group_labels(cells: Iterable[Cell]) -> list[str]:
    """Return each cell's group, whatever its letter case. An empty cell or a dash gives ""."""
    spellings = dict.fromkeys(ZEROS, "")
    return [spellings.setdefault(plain_name(x), " ".join(as_name(x).split())) for x in cells]


def read_copies_and_groups(table: Table) -> tuple[list[int] | None, list[str] | None]:
    """Return each item's number of copies and its group, or None where no column gives them."""
    copies: list[int] = []
    for row in table.items:
        if table.copies is not None:
            if (count := copy_count(row.at(table.copies), table.decimal)) is None:
                raise table.error(row, table.copies, NOT_A_COUNT)
            copies.append(count)
        if table.group is not None and (fault := spreadsheet_fault(row.at(table.group))):
            raise table.error(row, table.group, f"{fault}.")
    if table.group is None:
        return copies or None, None
    return copies or None, group_labels(row.at(table.group) for row in table.items)
