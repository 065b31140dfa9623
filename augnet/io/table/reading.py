"""Read a sheet as a problem, or say which cell stands in the way."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from augnet.base.limits import check_size
from augnet.base.number_format import counted
from augnet.errors import InputError, SettingsError
from augnet.io.cell_numbers import is_number
from augnet.io.entry import Entry, packable_problem
from augnet.io.options import ReadOptions
from augnet.io.read_errors import (
    SEVERAL_KNAPSACKS,
    Caution,
    CellError,
    ReadError,
    Remedy,
    short_list,
)
from augnet.io.sheet import Formula, Sheet, SheetRow, as_name, column_letters
from augnet.io.table import transposed, words
from augnet.io.table.amounts import AmountReader, decimal_mark, refuse_long_rows
from augnet.io.table.capacities.assignment import find_capacities
from augnet.io.table.capacities.capacity_row import UnlabelledCapacities
from augnet.io.table.capacities.inequality_signs import Sign
from augnet.io.table.capacities.labelled_limits import is_figure, names_any_limit
from augnet.io.table.header import is_wordy, value_rank, value_remedy
from augnet.io.table.range_and_headings import GIVE_RANGE, selected_cells, within_range
from augnet.io.table.rows import sort_rows
from augnet.io.table.rule_columns import read_copies_and_groups
from augnet.io.table.structure import TableStructure, find_structure
from augnet.io.table.unused_cells import UnusedCells
from augnet.problem import Problem

ReadTable = tuple[Entry, TableStructure]
_ROWS_SEARCHED = 1000  # for a second table


def table_rank(sheet: Sheet, options: ReadOptions) -> int:
    """Rate how surely a sheet holds a table, in order to choose among a workbook's sheets.

    Parameters
    ----------
    sheet : Sheet
        The cells.
    options : ReadOptions
        What is known about the file.

    Returns
    -------
    int
        2 if it has a heading of values and rows of numbers, 1 if it may have, and else 0.
    """
    sheet = within_range(sheet, options)
    if not any(sum(map(is_figure, row.cells)) > 1 for row in sheet.rows):
        return 0
    found = [2 if one.is_sure else 1 for one in transposed.evidence(sheet, options) if one]
    return 2 if options.columns or options.rows else max(found, default=0)


def read_table(sheet: Sheet, name: str, options: ReadOptions) -> Entry:
    """Read the problem in a sheet, whether its items run down or across.

    Parameters
    ----------
    sheet : Sheet
        The cells.
    name : str
        The name for the problem.
    options : ReadOptions
        What is known about the file.

    Returns
    -------
    Entry
        The problem, with a note on every cell that was not used.

    Raises
    ------
    InputError
        If a cell stands in the way, or the table could be read in two ways.
    SettingsError
        If an option names a column that is not there.
    """
    return read_with_structure(sheet, name, options)[0]


def read_with_structure(sheet: Sheet, name: str, options: ReadOptions) -> ReadTable:
    """Return the problem in a sheet, and what each of its rows and columns was taken for."""
    sheet, options = _as_told(sheet, options)
    try:
        return _read_either_way(sheet, name, options)
    except ReadError as error:
        raise _with_other_tables(error, sheet, options) from None


def likely_structure(sheet: Sheet, options: ReadOptions) -> TableStructure:
    """Return a sheet's header and the kinds of its columns, even if it cannot be read whole."""
    sheet, options = _as_told(sheet, options)
    down, across = transposed.evidence(sheet, options)
    if across and not (down and down[:2] >= across[:2]) and not options.columns:
        sheet, options = transposed.turned(sheet, options)
    return find_structure(sheet, options)


def _as_told(sheet: Sheet, options: ReadOptions) -> tuple[Sheet, ReadOptions]:
    """Return the cells to read and their options. Named rows are turned into named columns."""
    sheet = selected_cells(sheet, options)
    if not options.rows:
        return sheet, options
    sheet, options = transposed.turned(sheet, options)
    options = replace(options, columns=options.rows, rows=(), range=None)
    return selected_cells(sheet, options), options


def _read_either_way(sheet: Sheet, name: str, options: ReadOptions) -> ReadTable:
    down, across = transposed.evidence(sheet, options)
    if options.columns or across is None or (down and down.is_sure > across.is_sure):
        return _read(sheet, name, options)
    if down is None:
        return _read_across(sheet, name, options)
    # An item may be called "Utility", and a column of results "Total value". Read the wrong way,
    # a table is full of guesses, so the less likely way counts only if it needs none.
    first, second = (_read, _read_across) if down[:2] >= across[:2] else (_read_across, _read)
    other = None
    with suppress(InputError, SettingsError):
        other = second(sheet, name, options)
    cautions = [note for note in other[0].notes if isinstance(note, Caution)] if other else []
    if other is None or not all(isinstance(note, UnlabelledCapacities) for note in cautions):
        return first(sheet, name, options)
    try:
        found = first(sheet, name, options)
    except (InputError, SettingsError):
        return other
    if down[:2] == across[:2]:
        raise ReadError(
            f"{sheet.source}: the items could run down or across.",
            *(value_remedy(table.heading(table.value)) for _, table in (found, other)),
        )
    return found


def _read_across(sheet: Sheet, name: str, options: ReadOptions) -> ReadTable:
    turned, options = transposed.turned(sheet, options)
    return _read(turned, name, options)


def _read(sheet: Sheet, name: str, options: ReadOptions) -> ReadTable:
    """Read a sheet whose items run down."""
    table = find_structure(sheet, options)
    check_size(len(table.body), len(table.amounts))
    try:
        return _read_items(table, name, options), table
    except ReadError as error:
        if _count_knapsacks(table) > 1:
            error.fact += f" {SEVERAL_KNAPSACKS}"
        raise


def _read_items(table: TableStructure, name: str, options: ReadOptions) -> Entry:
    sheet = table.sheet
    refuse_long_rows(table)
    decimal = options.decimal or decimal_mark(table)
    rows = sort_rows(table, decimal, options)
    if not rows.items:
        message = f"no item follows the header. Add a {sheet.row_word} for each."
        raise sheet.error(table.header, message)

    amounts = AmountReader(table, decimal, options.blank_is_zero)
    unused = UnusedCells(table, rows)
    values = [amounts.read(row, table.value, "value") for row in rows.items]
    capacities = find_capacities(table, rows, amounts, unused, options)
    table.resources = list(capacities)
    by_item = [
        [amounts.read(row, column, "requirement") for column in capacities] for row in rows.items
    ]
    unsigned = Problem(
        list(map(abs, values)),
        list(zip(*by_item, strict=True)),
        list(capacities.values()),
        items=[_name(table, row) or f"T{i}" for i, row in enumerate(rows.items, start=1)],
        resources=map(table.heading, capacities),
        name=name,
    )
    copies, groups = read_copies_and_groups(table, rows.items, rows.capacity, decimal)
    problem, changes = packable_problem(sheet.source, unsigned, values, copies, groups)
    notes = (*_how_it_was_read(table, amounts, options), *unused.report(table.resources), *changes)
    return Entry(problem, sheet.format, notes=notes)


def _name(table: TableStructure, row: SheetRow) -> str:
    cell = "" if table.name is None else row.at(table.name)
    return "" if isinstance(cell, Formula) else as_name(cell)


def _how_it_was_read(
    table: TableStructure, amounts: AmountReader, options: ReadOptions
) -> Iterator[str]:
    if table.sheet.lines:
        yield "Read with the items across and a row for each resource."
    if value_rank(table.header.at(table.value), options) == 1:
        fact = f'Read "{table.heading(table.value)}" as the values.'
        yield Caution.advising(fact, Remedy("choose other values", "value_column"))
    if amounts.blanks:
        yield f"Read {counted(amounts.blanks, 'blank cell')} as 0."


def _count_knapsacks(table: TableStructure) -> int:
    """Return how many capacities a table with one resource states, or 0 if it has more."""
    items = [row for row in table.body if is_number(row.at(table.value))]
    filled = {c: [row.at(c) for row in items if is_number(row.at(c))] for c in table.amounts}
    listed = [
        c for c in filled if names_any_limit(table.header.at(c)) and len(filled[c]) < len(items)
    ]
    if sum(1 for column in filled if filled[column] and column not in listed) != 1:
        return 0
    rows = [
        row
        for row in table.above + table.body
        if not is_number(row.at(table.value))
        and any(words.hints_at_capacity(x) or words.KNAPSACK.occur_in(x) for x in row.cells)
    ]
    in_rows = sum(is_number(row.at(column)) for row in rows for column in table.amounts)
    apart = sum(limit.sign is Sign.UPPER for limit in table.limits)
    return max(in_rows, apart, *(len(filled[column]) for column in listed))


def _with_other_tables(error: ReadError, sheet: Sheet, options: ReadOptions) -> ReadError:
    """Return the error, or a truer one if the heading of the values starts several tables."""
    places = defaultdict(list)
    for row in sheet.rows[:_ROWS_SEARCHED]:
        for column, cell in enumerate(row.cells):
            if value_rank(cell, options) > 1 and is_wordy(row):
                places[words.plain_name(cell)].append((row, column))
    repeated = max(places.values(), key=len, default=[])
    if len(repeated) < 2 or options.columns or GIVE_RANGE in error.remedies:
        return error
    row, column = repeated[0]
    fact = (
        f'heading "{row.at(column)}" stands in '
        f"{short_list(f'{column_letters(c)}{r.line}' for r, c in repeated)}, so there seems to be "
        "more than one table."
    )
    if isinstance(error, CellError) and error.row in [other.line for other, _ in repeated[1:]]:
        return sheet.error(repeated[1][0], f"the {fact}", GIVE_RANGE)
    error.fact += f" The {fact}"
    error.remedies += (GIVE_RANGE,)
    return error
