"""Find the rows that a sheet works out from its items: totals, and what a packing uses."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from augnet.base.arrays import subsets
from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.sheet import Cell, SheetRow
from augnet.io.table import words
from augnet.io.table.capacities.capacity_row import has_no_value
from augnet.io.table.structure import TableStructure

Numbers = list[float | None]
_FEW_ITEMS = 14  # of which every packing can be tried
_EXTREMES = {"max": max, "maximum": max, "min": min, "minimum": min}
_RESULT_ROWS = 4  # how many of the last rows may hold results


class TotalFinder:
    """Tells rows of totals from items, by their labels and by their numbers."""

    def __init__(self, table: TableStructure, decimal: str) -> None:
        self.table, self.decimal = table, decimal
        self.columns = [table.value, *table.amounts]

    def packing_totals(
        self, body: list[SheetRow], signs: list[SheetRow]
    ) -> tuple[list[SheetRow], set[int]]:
        """Return rows such as a Solver model's "Used", and the columns that hold its packing."""
        table = self.table
        valued = [row for row in body if is_number(row.at(table.value))]
        full = list(filter(table.is_like_an_item, valued))
        inner = range(full[0].line + 1, full[-1].line) if full else range(0)
        found = [row for row in body if self._is_labelled(row, row.line in inner)]
        # Without a packing or signs beside it, "Used" may be an item, so its numbers must agree.
        is_model = bool(signs or table.unlimited or table.ignored)
        found += [
            row
            for row in full[-3:][1:]
            if self._is_called_used(row) and (is_model or self._could_be_used(row, full))
        ]
        items = [row for row in valued if not any(row is other for other in found)]
        switches = set()
        for column in {
            *table.unlimited,
            *table.ignored,
            *filter(self._is_headed_as_packing, table.labels),
        }:
            for row in self._results(body, items):
                if self._is_packed_sum(row, column, [i for i in items if i.line < row.line]):
                    switches.add(column)
                    if row not in found:
                        found.append(row)
                    break
        for before, after in pairwise(body):
            # The left-hand sides stand before the signs, and the limits after them.
            is_before_signs = any(before.line + 1 == sign.line == after.line - 1 for sign in signs)
            if is_before_signs and before not in found and self._is_no_item(before, body[0]):
                found.append(before)
        return found, switches

    def split_items(
        self, body: list[SheetRow], capacity: SheetRow | None
    ) -> tuple[list[SheetRow], list[SheetRow]]:
        """Return the items, and the totals. A row that might be either is an error."""
        table = self.table
        whole, section = [0.0] * len(self.columns), [0.0] * len(self.columns)
        items: list[SheetRow] = []
        totals: list[SheetRow] = []
        numbers = list(map(self._numbers, body))
        named = [any(map(words.TOTAL.are, table.row_labels(row))) for row in body]
        plain = [found for found, is_named in zip(numbers, named, strict=True) if not is_named]
        everything = [sum(map(_finite, column)) for column in zip(*plain, strict=True)]
        # A SUM dragged over the whole column takes in the capacity row as well.
        limits = self._numbers(capacity or SheetRow(0, []))
        with_limits = [total + _finite(b) for total, b in zip(everything, limits, strict=False)]
        means = [total / len(plain) for total in everything]
        # Rows such as "Max" come after the last item.
        last = next((row.line for row in reversed(body) if not self._may_sum_up(row)), 0)
        for row, found, is_named in zip(body, numbers, named, strict=True):
            labels = table.row_labels(row)
            adds_up = _equals(found, whole) or _equals(found, section)
            unnamed = not labels and len(items) > 1 and bool(table.row_labels(items[-1]))
            hinted = unnamed or any(words.sums_up(x) or words.DEMAND.are(x) for x in labels)
            is_plain = is_named and (
                not any(found)
                or has_no_value(table, row)
                or any(_equals(found, sums) for sums in (everything, with_limits, means))
            )
            is_sum = adds_up and (
                is_named or (hinted and items and not any(map(spreadsheet_fault, row.cells)))
            )
            if is_plain or is_sum or (row.line > last and self._is_extreme(row, labels, items)):
                totals.append(row)
                section = [0.0] * len(section)
                continue
            is_last = len(items) > 2 and row is body[-1]
            sums_all = is_last and all(found) and _equals(found, whole)
            is_free_to_name = table.is_as_saved or row.line < body[-2:][0].line
            may_be_used = self._is_called_used(row) and (
                not is_free_to_name or self._could_be_used(row, body)
            )
            if is_named or sums_all or may_be_used:
                raise self._total_or_item(row, sums_all and not is_named)
            items.append(row)
            for sums in (whole, section):
                sums[:] = [total + _finite(x) for total, x in zip(sums, found, strict=True)]
        return items, totals

    def _numbers(self, row: SheetRow) -> Numbers:
        return [numbers_by_mark(row.at(column)).get(self.decimal) for column in self.columns]

    def _is_no_item(self, row: SheetRow, first: SheetRow) -> bool:
        labels = self.table.row_labels(row)
        if any(map(words.hints_at_capacity, labels)) or any(map(spreadsheet_fault, row.cells)):
            return False
        numbers = self._numbers(row)
        is_idle = numbers[0] == 0 and not any(numbers)
        is_unnamed = not labels and bool(self.table.row_labels(first))
        return is_idle or is_unnamed or has_no_value(self.table, row)

    def _is_headed_as_packing(self, column: int) -> bool:
        return words.means_packing(self.table.header.at(column))

    def is_sum_of_several(self, row: SheetRow, items: list[SheetRow]) -> bool:
        """Tell whether a row is exactly what two or more of a few items add up to."""
        is_telling = len(items) <= _FEW_ITEMS and len(self.columns) > 2
        return is_telling and self._is_sum(row, items, least=2)

    def _is_called_used(self, row: SheetRow) -> bool:
        return any(map(words.means_used, self.table.titles(row)))

    def _could_be_used(self, row: SheetRow, rows: list[SheetRow]) -> bool:
        """Tell whether some packing of the other rows has these numbers, or too many could."""
        most = list(map(_finite, self._numbers(row)))
        parts = [
            other
            for other in rows
            if other is not row
            and all(_finite(x) <= top for x, top in zip(self._numbers(other), most, strict=True))
        ]
        return len(parts) > _FEW_ITEMS or self._is_sum(row, parts, least=0)

    def _is_sum(self, row: SheetRow, items: list[SheetRow], least: int) -> bool:
        table = np.array([list(map(_finite, self._numbers(one))) for one in [row, *items]])
        packings = subsets(len(items))
        is_near = np.isclose(packings @ table[1:, 0], table[0, 0]) & (packings.sum(1) >= least)
        return bool(np.isclose(packings[is_near] @ table[1:], table[0]).all(axis=1).any())

    def _is_labelled(self, row: SheetRow, is_inner: bool) -> bool:
        if is_number(row.at(self.table.value)):
            return False
        labels = self.table.titles(row)
        if any(map(words.USED.are, labels)):
            return has_no_value(self.table, row) or not is_inner
        cells = [row.at(column) for column in self.columns if row.at(column) != ""]
        if (
            has_no_value(self.table, row)
            and not is_inner
            and len(row.filled()) > 1
            and any(
                words.USED.occur_in(x) or (words.sums_up(x) and words.hints_at_value(x))
                for x in labels
            )
        ):
            return True
        is_unnamed = self.table.name is None or row.at(self.table.name) == ""
        is_total = is_unnamed or any(map(words.sums_up, labels))
        return (
            bool(cells)
            and all(map(_is_sum_formula, cells))
            and is_total
            and not any(map(words.hints_at_capacity, labels))
        )

    def _results(self, body: list[SheetRow], items: list[SheetRow]) -> list[SheetRow]:
        """Return the rows that may hold results: the last with a value, and those after."""
        start = items[-_RESULT_ROWS:][0].line if items else 0
        return [
            row
            for row in body
            if row.line >= start
            and not any(map(words.hints_at_capacity, self.table.row_labels(row)))
        ][: 3 * _RESULT_ROWS]

    def _is_packed_sum(self, row: SheetRow, switch: int, items: list[SheetRow]) -> bool:
        """Tell whether a row is the sum of the items that a column of zeros and ones picks."""
        picks = [numbers_by_mark(item.at(switch)).get(self.decimal) for item in items]
        if all(pick is None for pick in picks) or not all(0 <= (pick or 0) <= 1 for pick in picks):
            return False
        is_total = any(map(words.sums_up, self.table.row_labels(row)))
        if len(items) < 2 or (is_number(row.at(switch)) and not is_total):
            return False
        packed = [
            (pick, self._numbers(item)) for pick, item in zip(picks, items, strict=True) if pick
        ]
        sums = [sum(pick * _finite(x[i]) for pick, x in packed) for i in range(len(self.columns))]
        found = self._numbers(row)
        return any(x is not None for x in found[1:]) and _equals(found, sums)

    def _may_sum_up(self, row: SheetRow) -> bool:
        labels = self.table.row_labels(row)
        return any(words.sums_up(label) or label.lower() in _EXTREMES for label in labels)

    def _is_extreme(self, row: SheetRow, labels: list[str], items: list[SheetRow]) -> bool:
        for label in labels if len(items) > 1 else ():
            if pick := _EXTREMES.get(label.lower()):
                columns = zip(*map(self._numbers, items), strict=True)
                return _equals(self._numbers(row), [pick(map(_finite, c)) for c in columns])
        return False

    def _total_or_item(self, row: SheetRow, is_sum: bool) -> Exception:
        """Return the error for a row that could be a total or an item."""
        table = self.table
        doubt = "is the sum of" if is_sum else "is labelled as a total, but is not the sum of"
        return table.error(
            row,
            table.value if table.name is None else table.name,
            f"this {table.sheet.row_word} {doubt} the items. If it is an item, "
            f"{'move it' if is_sum else 'rename it'}.",
            table.sheet.skip_row(row),
        )


def _is_sum_formula(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.upper().startswith(("=SUM", "=SUBTOTAL"))


def _finite(number: float | None) -> float:
    return float(number) if number is not None and abs(number) < 1e300 else 0.0


def _equals(found: Numbers, sums: Sequence[float]) -> bool:
    """Tell whether a row's numbers are these sums, give or take a spreadsheet's rounding."""
    pairs = [(_finite(x), total) for x, total in zip(found, sums, strict=False) if x is not None]
    return bool(pairs) and all(math.isclose(x, total, rel_tol=1e-6) for x, total in pairs)
