"""Account for each cell that was not used: it plainly has no bearing, or it stops the read.

A column is judged by what it holds, so the judgement is the same in any language. All that stops
the read is named in one message, with the options that settle it.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from enum import StrEnum

from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.read_errors import UPPER_ONLY, Caution, ReadError, Remedy, short_list
from augnet.io.sheet import Cell, SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.figures import Figure
from augnet.io.table.header import value_remedy
from augnet.io.table.labels import LOWER_PHRASE, NOT_UPPER, Kind, is_figure, sign_of
from augnet.io.table.range_and_headings import GIVE_RANGE, NAME_THE_COLUMNS
from augnet.io.table.rows import is_typed_in_one
from augnet.io.table.structure import Table
from augnet.io.table.words import bare_words, plain_name

_AMOUNT = re.compile(r"(\D{1,4}\s|\W)?\d[\d.,]*+(?!(?<=\.\d{4})|[-/]\d+[-/]\d).{0,20}")  # no date
# A figure that is neither a year nor a unit, after a resource's name or just before it.
_BY_A_RESOURCE = re.compile(r"@.*\b(?!20[1-4]\d\b|1 ?000\b)[1-9]|\b(?!1 |20[1-4]\d)[1-9]\d* @")
_YES_OR_NO = {"yes", "no", "y", "x", "true", "false", "ja", "nein", "oui", "non", "sí", "✓", "✔"}


class NoCapacitiesError(ReadError):
    """A table states no capacity at all, as many public tables do not."""


class Content(StrEnum):
    """What a column may hold that could change the problem, and what can be done by hand."""

    NUMBERS = "amounts, and has no capacity."
    AMOUNTS = "amounts that are not all plain numbers. For a resource, write them in digits alone."
    LABELS = "labels or marks that repeat."
    MARKS = "marks. If items must be packed, take them out and lower each capacity by their needs."
    NAMES = (
        "the names of other items. If one requires another, replace it by the two together, in a "
        "group with the one that can stand alone. If they exclude each other, put them in a group."
    )


def content_of(heading: str, cells: Sequence[Cell], names: Sequence[Cell]) -> Content | None:
    """Return what could matter in a column with a cell for each item, or None if nothing could.

    `names` are the items' names, in the same order, perhaps followed by their identifiers.
    """
    said = {i: x for i, x in enumerate(cells) if plain_name(x) not in (*words.BLANKS, "none")}
    kinds, plain = Counter(map(plain_name, said.values())), sum(map(is_number, said.values()))
    figures = sum(is_figure(x) or bool(_AMOUNT.fullmatch(str(x))) for x in said.values())
    are_picks = all(0 <= numbers_by_mark(x).get(".", 2) <= 1 for x in said.values())
    if (
        kinds.keys() <= {"0"}
        or (words.REMARKS.are(heading) and 2 * plain < len(said))
        or (words.UNITS.are(heading) and not figures)
        or (words.ASIDE.are(heading) and (not plain or len(said) == 1 < len(cells)))
        or (words.means_identifier(heading) and len(kinds) == len(cells))
        or (words.speaks_of_ratio(heading) and words.VALUE.occur_in(heading))
        or words.RATIO.are(heading)
        or (words.means_packing(heading) and (are_picks or kinds.keys() <= _YES_OR_NO))
        or (words.COPIES.are(heading) and kinds.keys() == {"1"})
    ):
        return None
    if plain == len(said):
        return Content.NUMBERS
    owners = {bare_words(name): i % len(cells) for i, name in enumerate(names)}
    named = ((i, words.mentioned(cell, owners)) for i, cell in said.items())
    naming = sum(owners[found[0]] != i for i, found in named if found)
    if 2 * naming > len(said) or (naming and len(said) < len(cells)):
        return Content.NAMES
    if plain or 2 * figures >= len(said):
        return Content.AMOUNTS
    is_prose = any(len(text.split()) > 2 or len(text.encode()) > 15 for text in kinds)
    if kinds.keys() <= _YES_OR_NO or (len(kinds) == len(said) < 3 and not is_prose):
        return Content.MARKS
    return Content.LABELS if len(kinds) < len(said) else None


def uses_of(heading: str, cells: Sequence[Cell], content: Content) -> list[Remedy]:
    """Return the options that would put a column to use, as far as its cells allow."""
    said = [plain_name(cell) for cell in cells if cell not in words.ZEROS]
    copies = Remedy(f'pack up to "{heading}" copies of each item', "copies_column", heading)
    purpose = f'pack at most one of the items that share a label in "{heading}"'
    group = Remedy(purpose, "group_column", heading)
    if not heading or words.RULE.occur_in(heading) or content in (Content.NAMES, Content.MARKS):
        return []
    if words.COPIES.occur_in(heading):
        return [copies]
    if words.GROUP.occur_in(heading) or content is Content.LABELS:
        return [group]
    is_whole = len(said) == len(cells) and all(map(str.isdecimal, said))
    uses = [Remedy(f'set a capacity for "{heading}"', "capacities", heading)]
    uses += [copies] * is_whole + [group] * (len(set(said)) < len(said))
    return uses if content is Content.NUMBERS else []


def why_not_passed(table: Table, column: int, items: list[SheetRow]) -> Content | None:
    """Return what could matter in one of the table's columns, if it were left unused."""
    heading, cells = table.heading(column), [row.at(column) for row in items]
    once = sum(count == 1 for cell, count in Counter(cells).items() if cell != "")
    is_names = words.NAME.are(heading) or (column < table.value and 2 * once >= len(items))
    is_rival = table.options.value_column and table.resources and words.VALUE.are(heading)
    is_count = column in table.labels and once == len(items) and all(map(is_number, cells))
    if (column == table.name and is_names) or is_rival or is_count:
        return None
    others = [c for c in table.labels if c != column and (c == table.name or c < table.value)]
    return content_of(heading, cells, [row.at(other) for other in others for row in items])


def account_for_the_rest(table: Table, figures: list[Figure], unused: set[int]) -> None:
    """Add notes on all that was passed over, or raise one error on all that cannot be.

    `unused` are the columns of labels and amounts that the problem does not take in.
    """
    sheet, lines = table.sheet, {*table.totals, *(row.line for row in table.items)}
    errors = [*_column_errors(table, sorted(unused)), *_figure_errors(table, figures, lines)]
    rows = (row for row in table.rows if table.apart or row.line not in lines)
    left = [(rest, row) for row in rows if (rest := _left_of(table, row, lines)).filled()]
    items = {bare_words(table.label(item)) for item in table.items} if left else set()
    errors += filter(None, (_remark_error(table, *pair, items) for pair in left))
    passed = [rest for rest, row in left if row.line not in lines]
    if errors:
        first, *others = errors[:40]
        facts = [error.fact.removeprefix(f"{sheet.source}, ") for error in others]
        first.fact = " ".join([first.fact, *(fact[0].upper() + fact[1:] for fact in facts)])
        first.remedies = tuple(dict.fromkeys(x for one in [first, *others] for x in one.remedies))
        raise first
    if not table.resources:
        raise sheet.error(table.header, "there is no resource column. Add one, such as budget.")

    if table.totals:
        places = short_list(sheet.place(table.totals[line]) for line in sorted(table.totals))
        table.notes.append(f"Passed over as totals, not items: {places}.")
    if passed:
        among = range(table.items[0].line, table.items[-1].line)
        is_weighty = any(row.line in among or any(map(is_figure, row.cells)) for row in passed)
        quoted = short_list(f"{sheet.place(row)} ({_quoted(row)})" for row in passed)
        table.notes.append((Caution if is_weighty else str)(f"Passed over: {quoted}."))
    columns = table.apart - {column for _, column in table.understood}
    columns |= (table.amounts | table.labels) - {table.name, *table.resources}
    if names := [table.heading(c)[:40] or sheet.place(None, c) for c in sorted(columns)]:
        table.notes.append(f"{sheet.column_word.capitalize()}s not used: {short_list(names, 20)}.")


def _left_of(table: Table, row: SheetRow, read: set[int]) -> SheetRow:
    """Return a row without the cells that were used, and without signs of upper limits."""
    left = (c for c in row.filled() if row.line not in read or c in table.apart)
    left = (c for c in left if (row.line, c) not in table.understood)
    kept = {column for column in left if sign_of(row.at(column)) is not Kind.UPPER}
    return row.without(set(row.filled()) - kept)


def _quoted(row: SheetRow) -> str:
    text = " ".join(", ".join(as_name(row.at(c)) for c in row.filled()[:12]).split())
    return f'"{text if len(text) <= 50 else text[:50] + "…"}"'


def _column_errors(table: Table, columns: list[int]) -> list[ReadError]:
    """Return an error for each column that could matter. A lack of all capacities comes first."""
    errors, lacking = list[ReadError](), list[Remedy]()
    for column in columns:
        if content := why_not_passed(table, column, table.items):
            heading = table.heading(column)
            uses = uses_of(heading, [row.at(column) for row in table.items], content)
            is_rival = words.value_rank(heading) > 1 and not table.options.value_column
            as_value = [value_remedy(heading)] * is_rival
            if not table.resources and uses and uses[0].option == "capacities":
                lacking += [*as_value, uses[0]]
            else:
                remedies = [*uses, *as_value, table.skip_column(column)]
                errors.append(table.error(table.header, column, f"this holds {content}", *remedies))
    return [_no_capacities(table, lacking[:8]), *errors] if lacking else errors


def _no_capacities(table: Table, remedies: list[Remedy]) -> ReadError:
    cells = ["NUMBER" if c in table.amounts else "" for c in range(len(table.header.cells))]
    cells[table.value if table.name is None else min(table.name, len(cells) - 1)] = "capacity"
    example = ",".join(cells if len(cells) < 9 else [*cells[:8], "…"])
    if remedies[1:]:
        remedies.append(Remedy("leave out a column that is no resource", "ignore_columns"))
    if table.sheet.lines:
        example = 'one headed "capacity" (the table is transposed, with the items across)'
        remedies += [NAME_THE_COLUMNS] * (table.name is None)
    within = f" in {table.options.range}" if table.options.range else ""
    fact = f"{table.sheet.source}: there is no capacity {table.sheet.row_word}{within}. "
    fact += f"Add one that gives the limit of each resource, like {example}."
    return NoCapacitiesError(fact, *remedies)


def _figure_errors(table: Table, figures: list[Figure], lines: set[int]) -> Iterable[ReadError]:
    """Return an error for each row or column that has a figure which nothing explains."""
    in_use = {table.header.line, *lines, *(line for line, _ in table.understood)}
    errors: dict[Remedy, ReadError] = {}
    for row, column, number, label, _, kind, _, places in figures:
        is_read = places[0] in table.understood or (row.line in lines and column not in table.apart)
        is_count = re.fullmatch(rf"20[1-4]\d|{len(table.items)}( rows| items)?", as_name(number))
        is_aside = words.ASIDE.are(label or table.heading(column))
        is_aside |= row.line in table.totals and not label  # a sum of the limits beside the items
        if is_read or (is_count and not kind) or is_aside or kind is Kind.RESULT:
            continue
        what = "does not say which resource it limits" if kind else "could be a limit or a rule"
        fact = spreadsheet_fault(number) or f"{_quoted(row)} {what}"
        remedy = table.skip_column(column) if row.line in in_use else table.skip_row(row)
        if row.line not in in_use and None not in table.numbers(row):
            fact, remedy = "this looks like an item, but it comes before the header", GIVE_RANGE
        is_needed = column in (table.value, *table.resources) and row.line in in_use
        remedies = [] if is_needed or (kind and not table.resources) else [remedy]
        errors.setdefault(remedy, table.sheet.cell_error(row, column, "", f"{fact}.", *remedies))
    return errors.values()


def _remark_error(
    table: Table, row: SheetRow, whole: SheetRow, items: set[str]
) -> ReadError | None:
    """Return the error for text such as "Staff must stay above 20" or "Roof needs Boiler"."""
    text = " ".join(as_name(cell) for cell in row.cells if not is_figure(cell))
    resources = {bare_words(table.heading(c)): table.heading(c) for c in table.resources}
    named = [name for name in words.mentioned(text, resources) if len(name) > 1]
    rest = bare_words(text).replace(named[0], "@") if named else ""
    is_title = row.line < table.header.line or words.ASIDE.are(bare_words(text).partition(" ")[0])
    spoken_of = {name for name in words.mentioned(text, items) if len(name) > 1 and not is_title}
    signs = (c for c in row.filled() if sign_of(row.at(c)) in NOT_UPPER)
    # Signs under the table's headings were seen to before, and after a number "min" is minutes.
    signs = (c for c in signs if c not in table.amounts | table.ignored | {table.value})
    is_sign = any(row.at(c) != "min" or not is_figure(whole.at(c - 1)) for c in signs)
    if is_sign or (LOWER_PHRASE.search(text) and re.search("[1-9]", rest)):
        fact = f"{resources[named[0]] if named else 'this'} has a lower limit, and {UPPER_ONLY}."
    elif not is_title and is_typed_in_one(row):
        return table.sheet.error(row, f"{_quoted(row)} could be an item. Separate its cells.")
    elif not is_title and _BY_A_RESOURCE.search(rest):
        fact = f"{_quoted(row)} could be a limit on {resources[named[0]]}."
    elif len(spoken_of) > 1 or spoken_of.intersection(map(bare_words, row.cells[1:])):
        fact = f"{_quoted(row)} could be a rule about these items."
    else:
        return None
    return table.sheet.cell_error(row, row.filled()[0], "", fact, table.sheet.skip_row(row))
