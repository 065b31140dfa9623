"""Recognise tables whose items run across, as in Excel Solver models, and turn them."""

from dataclasses import replace
from typing import NamedTuple

from augnet.errors import SettingsError, unknown
from augnet.io.cell_numbers import is_number
from augnet.io.options import ReadOptions
from augnet.io.sheet import Sheet, as_name, column_letters
from augnet.io.table.header import is_wordy, value_rank
from augnet.io.table.words import TOTAL, plain_name

_SEARCH = 100  # rows


class DirectionEvidence(NamedTuple):
    """How well a heading of values speaks for one direction. The greater is the better."""

    is_sure: bool  # it is a word for the values, and not just a hint
    earliness: int  # 0 if it heads the first of the numbers, -1 if the second, and so on
    rank: int


def evidence(
    sheet: Sheet, options: ReadOptions
) -> tuple[DirectionEvidence | None, DirectionEvidence | None]:
    """Return the best evidence that the items run down, and that they run across."""
    down, across, rows_of_numbers = [], [], 0
    for place, row in enumerate(sheet.rows[:_SEARCH]):
        rows_of_numbers += any(map(is_number, row.cells))
        for column, cell in enumerate(row.cells):
            if not (rank := value_rank(cell, options)):
                continue
            below = [r for r in sheet.rows[place + 1 : place + _SEARCH] if is_number(r.at(column))]
            beside = [c for c in range(column + 1, len(row.cells)) if is_number(row.cells[c])]
            is_header = bool(below) and is_wordy(row)
            if TOTAL.occur_in(cell) and len(below) + len(beside) == 1 and rows_of_numbers > 1:
                continue  # the objective of a Solver model
            if is_header or (below and (below[0] is sheet.rows[place + 1] or rank == 3)):
                earlier = sum(map(is_number, below[0].cells[:column]))
                down.append(
                    DirectionEvidence(rank > 1, -earlier if is_header else -earlier - 1, rank)
                )
            if beside and not is_header and not (len(beside) == 1 and TOTAL.occur_in(cell)):
                earlier = sum(is_number(r.at(beside[0])) for r in sheet.rows[:place])
                across.append(DirectionEvidence(rank > 1, -earlier, rank))
    return max(down, default=None), max(across, default=None)


def turned(sheet: Sheet, options: ReadOptions) -> tuple[Sheet, ReadOptions]:
    """Return the sheet with a row for each item, and the options as they apply to it.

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
