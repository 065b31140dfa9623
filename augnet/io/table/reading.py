"""Read a sheet as a problem, or say which cell stands in the way."""

from contextlib import suppress

from augnet.base.limits import check_size
from augnet.base.number_format import counted
from augnet.errors import InputError, SettingsError
from augnet.io.entry import Caution, Entry, ReadOptions, without_negative_values
from augnet.io.sheet import Formula, Sheet, SheetRow, as_name
from augnet.io.table import transposed
from augnet.io.table.amounts import AmountReader, decimal_mark, refuse_long_rows
from augnet.io.table.capacities.assignment import find_capacities
from augnet.io.table.capacities.capacity_row import SHAPE
from augnet.io.table.capacities.labelled_limits import is_figure
from augnet.io.table.columns import TableStructure, find_structure
from augnet.io.table.header import value_rank
from augnet.io.table.rows import sort_rows
from augnet.io.table.unused_cells import UnusedCells
from augnet.problem import Problem


def table_rank(sheet: Sheet, options: ReadOptions) -> int:
    """2 if a sheet has a value heading and rows of numbers, 1 if it may have, and else 0."""
    found = [1 + one.is_sure for one in transposed.evidence(sheet, options) if one]
    has_numbers = any(sum(map(is_figure, row.cells)) > 1 for row in sheet.rows)
    return max(found, default=0) * has_numbers


def read_table(sheet: Sheet, name: str, options: ReadOptions) -> Entry:
    """The problem in a sheet, whether its items run down or across."""
    down, beside = transposed.evidence(sheet, options)
    if beside is None or (down and down.is_sure > beside.is_sure):
        return _read(sheet, name, options)
    if down is None:
        return _read_across(sheet, name, options)
    # An item may be called "Utility", and a column of results "Total value". Read the wrong way,
    # a table is full of guesses, so the less likely way counts only if it needs none.
    first, second = (_read, _read_across) if down[:2] >= beside[:2] else (_read_across, _read)
    other = None
    with suppress(InputError, SettingsError):
        other = second(sheet, name, options)
    cautions = [note for note in other.notes if isinstance(note, Caution)] if other else []
    if other is None or any(SHAPE not in note for note in cautions):
        return first(sheet, name, options)
    try:
        entry = first(sheet, name, options)
    except (InputError, SettingsError):
        return other
    if down[:2] == beside[:2]:
        raise InputError(
            f"{sheet.source}: the items could run down or across. Name the column or the row that "
            "holds the values with --value-column."
        )
    return entry


def _read_across(sheet: Sheet, name: str, options: ReadOptions) -> Entry:
    turned, options = transposed.turned(sheet, options)
    return _read(turned, name, options)


def _read(sheet: Sheet, name: str, options: ReadOptions) -> Entry:
    layout = find_structure(sheet, options)
    check_size(len(layout.body), len(layout.amounts))
    refuse_long_rows(layout)
    decimal = options.decimal or decimal_mark(layout)
    rows = sort_rows(layout, decimal, options)
    if not rows.items:
        message = f"no item follows the header. Add a {sheet.row_word} for each."
        raise sheet.error(layout.header, None, "", message)

    amounts, account = (
        AmountReader(layout, decimal, options.blank_is_zero),
        UnusedCells(layout, rows),
    )
    values = [amounts.read(row, layout.value, "value") for row in rows.items]
    capacities = find_capacities(layout, rows, amounts, account, options)
    by_item = [
        [amounts.read(row, column, "requirement") for column in capacities] for row in rows.items
    ]
    sizes = Problem(
        list(map(abs, values)),
        list(zip(*by_item, strict=True)),
        list(capacities.values()),
        items=[_name(layout, row) or f"T{i}" for i, row in enumerate(rows.items, start=1)],
        resources=map(layout.heading, capacities),
        name=name,
    )
    problem, losses = without_negative_values(sheet.source, sizes, values)
    notes = _how_it_was_read(layout, amounts, options) + account.close(list(capacities)) + losses
    return Entry(problem, sheet.format, notes=notes)


def _name(layout: TableStructure, row: SheetRow) -> str:
    cell = "" if layout.name is None else row.at(layout.name)
    return "" if isinstance(cell, Formula) else as_name(cell)


def _how_it_was_read(
    layout: TableStructure, amounts: AmountReader, options: ReadOptions
) -> tuple[str, ...]:
    notes = ["Read with the items across and a row for each resource."] * bool(layout.sheet.lines)
    if value_rank(layout.header.at(layout.value), options) == 1:
        heading = layout.heading(layout.value)
        notes.append(Caution(f'Read "{heading}" as the values. --value-column picks another.'))
    if amounts.blanks:
        notes.append(f"Read {counted(amounts.blanks, 'blank cell')} as 0.")
    return tuple(notes)
