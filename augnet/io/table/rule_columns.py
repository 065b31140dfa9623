"""Columns that state a rule about the items: copies, groups, or one that AugNN cannot follow.

Copies and groups are read only where an option names their column. A column that plainly states a
rule is never just passed over, since the optimum could then break that rule.
"""

from collections import Counter
from collections.abc import Sequence

from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.read_errors import ReadNote, Remedy
from augnet.io.sheet import Cell, SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.structure import TableStructure

NOT_A_COUNT = "the number of copies must be a whole number, 0 or more. Write 1 for a single item."
_NOTHING = (*words.BLANKS, "none", "no", "n", "false", "nein", "non")
_YES = ("yes", "y", "x", "true", "1", "ja", "oui", "sí", "si", "✓", "✔")


def copy_count(cell: Cell, decimal: str) -> int | None:
    """Return the number of copies in a cell, or None if it holds no such number."""
    number = numbers_by_mark(cell).get(decimal, -1)
    return int(number) if 0 <= number < 2**53 and number == int(number) else None


def group_label(cell: Cell) -> str:
    """Return the label of the group in a cell, or "" for none."""
    return "" if words.plain_name(cell) in _NOTHING else " ".join(as_name(cell).split())


def read_copies_and_groups(
    table: TableStructure, items: list[SheetRow], capacity: SheetRow | None, decimal: str
) -> tuple[list[int] | None, list[str] | None]:
    """Return each item's number of copies and its group, or None where no column gives them."""
    for column in (table.copies, table.group):
        if column is not None and capacity is not None and is_number(capacity.at(column)):
            message = "a column of copies or groups has no capacity. Empty this cell."
            raise table.error(capacity, column, message)
    copies, groups = None, None
    if table.copies is not None:
        copies = []
        for row in items:
            if (count := copy_count(row.at(table.copies), decimal)) is None:
                raise table.error(row, table.copies, NOT_A_COUNT)
            copies.append(count)
    if table.group is not None:
        groups, spellings = [], dict[str, str]()  # letter case does not count
        for row in items:
            if fault := spreadsheet_fault(row.at(table.group)):
                raise table.error(row, table.group, f"{fault}.")
            label = group_label(row.at(table.group))
            groups.append(spellings.setdefault(words.plain_name(label), label))
    return copies, groups


def stated_rule(heading: str, cells: Sequence[Cell], names: Sequence[str]) -> ReadNote | None:
    """Return what rule a column states about the items called `names`, with any remedy."""
    labels = [label for cell in cells if (label := words.plain_name(group_label(cell)))]
    said = [label for label in labels if label != "0"]
    names_items = bool(labels) and set(labels) <= set(map(words.plain_name, names))
    is_amounts = len(said) == len(cells) and all(map(is_number, said)) and not names_items
    if words.REQUIRES.are(heading) and said and not is_amounts:
        return ReadNote(
            'this says that one item requires another, and upper limits cannot say "requires". '
            "Make the two one item, and put that in a group with the one that can stand alone."
        )
    if words.MANDATORY.are(heading) and said and all(label in _YES for label in said):
        return ReadNote(
            "this says that some items must be packed, which upper limits cannot say. Take those "
            "items out, and lower each capacity by what they need."
        )
    if (words.CONFLICTS.are(heading) and said) or (words.EXCLUSIVE.are(heading) and names_items):
        return ReadNote(
            "this says which items exclude one another. For each such set, add a resource with a "
            "capacity of 1, of which each of its items needs 1."
        )
    if words.EXCLUSIVE.are(heading) and max(Counter(labels).values(), default=0) > 1:
        return ReadNote.advising("this puts items into groups.", *rule_remedies(heading))
    if words.COPIES.are(heading) and any(label != "1" for label in labels):
        return ReadNote.advising("this gives a number of copies.", *rule_remedies(heading))
    return None


def rule_remedies(heading: str) -> list[Remedy]:
    """Return the option that reads a column as copies or groups, if its heading suggests one."""
    if words.EXCLUSIVE.are(heading) or words.GROUP.occur_in(heading):
        purpose = f'pack at most one of the items that share a label in "{heading}"'
        return [Remedy(purpose, "group_column", heading)]
    if words.COPIES.are(heading) or words.LIKELY_COPIES.are(heading):
        return [Remedy(f'pack up to "{heading}" copies of each item', "copies_column", heading)]
    return []


def refuse_rule(table: TableStructure, items: list[SheetRow], column: int) -> None:
    """Raise an error if a column that is not a resource plainly states a rule."""
    names = [as_name(row.at(table.name)) for row in items] if table.name is not None else []
    if rule := stated_rule(table.heading(column), [row.at(column) for row in items], names):
        skip = table.skip_column(column)._replace(purpose="solve without this rule")
        raise table.error(table.header, column, rule.fact, *rule.remedies, skip)
