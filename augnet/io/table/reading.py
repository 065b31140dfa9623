"""Read a sheet as a problem, or say which cell stands in the way."""

from dataclasses import replace

from augnet.base.limits import check_size
from augnet.base.number_format import counted
from augnet.errors import InputError, SettingsError
from augnet.io.entry import Entry, packable_problem
from augnet.io.options import ReadOptions
from augnet.io.read_errors import SEVERAL_KNAPSACKS, UPPER_ONLY, Caution, ReadError, Remedy
from augnet.io.sheet import Formula, Sheet, as_name
from augnet.io.table import amounts, capacities, header, words
from augnet.io.table.figures import Figure, loose_figures
from augnet.io.table.labels import Kind, is_figure, kind_of
from augnet.io.table.range_and_headings import GIVE_RANGE, turned, with_given_headings, within_range
from augnet.io.table.rows import find_items, is_like_an_item
from augnet.io.table.structure import Table
from augnet.io.table.unused import account_for_the_rest
from augnet.problem import Problem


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
    return max(_evidence(sheet, options))[0]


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


def read_with_structure(sheet: Sheet, name: str, options: ReadOptions) -> tuple[Entry, Table]:
    """Return the problem in a sheet, and what each of its rows and columns was taken for."""
    sheet = within_range(sheet, options)
    down, across = _evidence(sheet, options)
    found, errors = [], []
    # An item may be called "Utility", so where both ways have such a heading, both are tried.
    # Read the wrong way, a table is full of guesses, so the less likely way must need none.
    for is_across in [across > down, across <= down][: 1 + (down[0] == across[0] > 0)]:
        try:
            table = _structure(sheet, options, is_across)
            entry = _read(table, name)
            if is_across == (across > down) or Caution not in map(type, entry.notes):
                found.append((entry, table))
        except (InputError, SettingsError) as error:
            errors.append(error)
    if found[1:] and (down == across or Caution in map(type, found[0][0].notes)):
        choices = (header.value_remedy(table.heading(table.value)) for _, table in found)
        raise ReadError(f"{sheet.source}: the items could run down or across.", *choices)
    if found:
        return found[0]
    refusal = next((error for error in errors if UPPER_ONLY in str(error)), errors[0])
    headers = (x for x in header.candidates(sheet, options) if x.is_wordy and x.rank > 1)
    if isinstance(refusal, ReadError) and len({x.row.line for x in headers if x.width > 2}) > 1:
        refusal.fact += " There seems to be more than one table."
        refusal.remedies = tuple(dict.fromkeys([GIVE_RANGE, *refusal.remedies]))
    raise refusal


def likely_structure(sheet: Sheet, options: ReadOptions) -> Table:
    """Return a sheet's header and the kinds of its columns, even if it cannot be read whole."""
    down, across = _evidence(sheet := within_range(sheet, options), options)
    return _structure(sheet, options, across > down)


def _evidence(sheet: Sheet, options: ReadOptions) -> list[tuple[int, ...]]:
    """Return how well the best heading of values speaks for items that run down, and across.

    Each begins with 2 for a word that stands for the values, 1 for a hint, or 0 for nothing.
    """
    if options.columns or options.rows:
        return [(2 * bool(options.columns),), (2 * bool(options.rows),)]
    top = replace(sheet, rows=sheet.rows[: 2 * header.SEARCHED])
    ways = (header.candidates(one, options) for one in (top, top.turned()))
    return [max((x.direction for x in way if x.has_numbers), default=(0,)) for way in ways]


def _structure(sheet: Sheet, options: ReadOptions, is_across: bool) -> Table:
    if all(row.line in options.ignore_rows for row in sheet.rows):
        fact = f"{sheet.source}: there is nothing in {options.range or 'its cells'}."
        raise ReadError(fact, *[GIVE_RANGE] * bool(options.range))
    cells, told = turned(sheet, options) if is_across else (sheet, options)
    cells = with_given_headings(cells, told) if told.columns else cells
    rows = [row for row in cells.rows if row.line not in told.ignore_rows]
    table = Table(replace(cells, rows=rows or cells.rows[:1]), told)
    is_bare = is_across and table.name is None and not (told.columns or told.capacities)
    items = sum(is_figure(row.at(table.value)) for row in table.body)
    if is_bare and len(table.amounts) >= items == len(table.body) and not told.value_column:
        raise header.no_header(sheet, options)  # one of its items is called "Van" or the like
    return table


def _read(table: Table, name: str) -> Entry:
    """Read a table whose header and columns are known."""
    check_size(len(table.body), len(table.amounts))
    full = [row for row in table.body if is_like_an_item(table, row)]
    figures = list(loose_figures(table, full))
    try:
        amounts.refuse_long_rows(table)
        table.decimal = table.options.decimal or amounts.decimal_mark(table, full, figures)
        limits = capacities.find_limits(table, figures, full)
        results = (x for x in figures if x.kind is Kind.RESULT and x.column not in table.apart)
        lines = {figure.row.line for figure in limits.values()}
        table.totals = {x.row.line: x.row for x in results if x.row.line not in lines}
        table.items = find_items(table, full)
        return _problem(table, name, limits, figures)
    except ReadError as error:
        labels = [x.label or "limit" for x in figures if x.kind in (Kind.UPPER, None)]
        knapsacks = sum(kind_of(x) is Kind.UPPER or words.KNAPSACK.occur_in(x) for x in labels)
        if knapsacks > 1 == len(table.amounts) and table.group is None:
            error.fact += f" {SEVERAL_KNAPSACKS}"
        raise


def _problem(table: Table, name: str, limits: dict[int, Figure], figures: list[Figure]) -> Entry:
    """Return the problem of a table whose items and limits are known."""
    items, read, stated = table.items, amounts.read_amount, dict(table.given)
    for column in stated.keys() - table.amounts:
        raise table.error(table.header, column, "this is not a resource, so it has no capacity.")
    values = [read(table, row, table.value, "value") for row in items]
    limited = sorted(limits.keys() | stated)
    columns = table.resources = [c for c in limited if capacities.is_resource(table, limits, c)]
    for column in sorted(limits.keys() - stated):
        stated[column] = read(table, *limits[column][:2], "capacity", limits[column].number)
    needs = [[read(table, row, c, "requirement") for c in columns] for row in items]
    account_for_the_rest(table, figures, (table.labels | table.amounts).difference(limited))
    cells = ("" if table.name is None else row.at(table.name) for row in items)
    names = ["" if isinstance(cell, Formula) else as_name(cell) for cell in cells]
    unsigned = Problem(
        list(map(abs, values)),
        list(zip(*needs, strict=True)),
        [stated[column] for column in columns],
        items=[one or f"T{i}" for i, one in enumerate(names, start=1)],
        resources=map(table.heading, columns),
        name=name,
    )
    copies, groups = amounts.read_copies_and_groups(table)
    problem, changes = packable_problem(table.sheet.source, unsigned, values, copies, groups)
    notes = ["Read with the items across and a row for each resource."] * bool(table.sheet.lines)
    if header.value_rank(table.header.at(table.value), table.options) == 1:
        fact = f'Read "{table.heading(table.value)}" as the values.'
        notes.append(Caution.advising(fact, Remedy("choose other values", "value_column")))
    if blanks := sum(row.at(c) in words.ZEROS for row in items for c in [table.value, *columns]):
        notes.append(f"Read {counted(blanks, 'blank cell')} as 0.")
    return Entry(problem, table.sheet.format, notes=(*notes, *table.notes, *changes))
