"""Tables with the items across, as in Excel Solver models. They are turned, then read as usual."""

from dataclasses import replace

from augnet.errors import SettingsError, unknown
from augnet.io.cells import is_number
from augnet.io.entry import ReadOptions
from augnet.io.sheet import Sheet, as_name, column_letters
from augnet.io.table.header import value_rank
from augnet.io.table.words import TOTAL, plain_name

_SEARCH = 100  # rows, and columns


def value_runs(sheet: Sheet, options: ReadOptions) -> tuple[tuple[int, int], tuple[int, int]]:
    """The best value heading with numbers below it, and beside it: its rank and their count."""
    down = across = (0, 0)
    for place, row in enumerate(sheet.rows[:_SEARCH]):
        for column, cell in enumerate(row.cells):
            if rank := value_rank(cell, options):
                below = sum(is_number(r.at(column)) for r in sheet.rows[place + 1 : place + 1000])
                beside = sum(map(is_number, row.cells[column + 1 :]))
                if below:
                    down = max(down, (rank, below))
                elif beside and not (beside == 1 and TOTAL.occur_in(cell)):
                    across = max(across, (rank, beside))
    return down, across


def turned(sheet: Sheet, options: ReadOptions) -> tuple[Sheet, ReadOptions]:
    """The sheet with a row for each item, and the options as they apply to it.

    An ignored row becomes an ignored column. An ignored column is an item, or a row of that name.
    """
    turned = sheet.turned()
    columns = [
        column_letters(column)
        for column, line in enumerate(turned.lines)
        if line in options.ignore_rows
    ]
    labels = {
        plain_name(row.at(column))
        for row in sheet.rows
        for column in row.filled()[:2]
        if is_number(row.at(column + 1)) or len(row.filled()) == 1
    }
    rows = []
    for wanted in options.ignore_columns:
        named = [
            row.line for row in turned.rows if plain_name(wanted) in map(plain_name, row.cells)
        ]
        lettered = [row.line for row in turned.rows if column_letters(row.line - 1) == wanted]
        if plain_name(wanted) in labels:
            columns.append(wanted)
        elif named or lettered:
            rows += named or lettered
        else:
            names = (as_name(c) for row in sheet.rows[:_SEARCH] for c in row.cells[:_SEARCH])
            texts = dict.fromkeys(name for name in names if name and not is_number(name))
            raise SettingsError(unknown("column", wanted, texts))
    return turned, replace(options, ignore_columns=columns, ignore_rows=rows)
