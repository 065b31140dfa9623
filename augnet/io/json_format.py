"""Read and write JSON: the arguments of `Problem`, a list of such objects, or a list of items."""

import json
import re
from typing import Any

from augnet.errors import InputError, LimitError, SettingsError, unknown
from augnet.io.cell_numbers import decimal_remedies, numbers_by_mark
from augnet.io.entry import Entry, packable_problem
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions
from augnet.io.read_errors import SEVERAL_KNAPSACKS, Caution, ReadError, Remedy, short_list
from augnet.io.sheet import Cell, Sheet, SheetRow
from augnet.io.table import words
from augnet.io.table.amounts import NOT_A_COUNT, copy_count, group_labels
from augnet.io.table.labels import NOT_UPPER, sign_of
from augnet.io.table.unused import content_of, uses_of
from augnet.problem import Problem

_JSON_START = re.compile(r"\s*(\{|\[\s*[\[\]{\d])")
_VALUES = re.compile(r'"\s*(values|profits)\s*"\s*:\s*\[', re.IGNORECASE)
_SUSPECT = re.compile(r"[\[{]|[\d.]+$|(True|False)$")  # what is no mere remark
_REQUIRED = ("values", "requirements", "capacities")
_OPTIONAL = ("items", "resources", "name", "origins", "optimum")
_SYNONYMS = {"profits": "values", "weights": "requirements", "limits": "capacities"}
_EXAMPLE = 'A problem looks like {"values": [5, 4], "requirements": [[2, 3]], "capacities": [4]}.'


def recognises(file: InputFile) -> bool:
    """Tell whether the text begins as JSON does, or has a list of values near its start."""
    return bool(_JSON_START.match(file.text) or _VALUES.search(file.text[:2000]))


def lists_items(file: InputFile) -> bool:
    """Tell whether it is JSON with an object or a list for each item, and no list of values."""
    has_items = re.search(r"\[\s*\{|^\s*\[\s*\[", file.text)
    return bool(_JSON_START.match(file.text) and has_items and not _VALUES.search(file.text))


def read_sheets(file: InputFile) -> list[Sheet]:
    """Return a list of items as a table under their keys, with a row for each key beside it."""
    data = _parsed(file)
    beside = data if isinstance(data, dict) else {"": data}
    lists = {key: x for key, x in beside.items() if isinstance(x, list) and x and not _is_flat(x)}
    if not lists:
        raise InputError(f"{file.source}: there is no list of items. {_EXAMPLE}")
    items = beside.pop(max(lists, key=lambda key: (type(lists[key][0]) is dict, len(lists[key]))))
    rows = [_cells(item) for item in items]
    if all(isinstance(item, dict) for item in items):
        named = [_columns(item) for item in items]
        keys = list(dict.fromkeys(key for item in named for key in item))
        rows = [list(keys), *([item.get(key, "") for key in keys] for item in named)]
    indent: list[Cell] = [""] * (max(map(len, rows)) + 1)  # so that no key falls under a heading
    rows.append([])
    rows += ([*indent, label, *_leaves(given)] for label, given in _spread(beside).items())
    filled = filter(SheetRow.filled, map(SheetRow._make, enumerate(rows, start=1)))
    return [Sheet(file.source, "json", list(filled), title="")]


def read_problems(file: InputFile) -> list[Entry]:
    """Return every problem in the file. Options that name a column name a key here."""
    source, name, options = file.source, file.name, file.options
    if options.chooses_cells or options.layout:
        raise SettingsError(f"{source} is JSON, whose keys say what each number is.")
    data = _parsed(file)
    if isinstance(data, dict) and len(data) == 1 and not _VALUES.match(file.text.lstrip("{ \n")):
        (data,) = data.values()  # as in {"problems": […]}
    if isinstance(data, list) and data:
        listed = enumerate(data)
        return [_entry(x, f"{source}, entry {i}", f"{name}-{i:02d}", options) for i, x in listed]
    return [_entry(data, source, name, options)]


def as_text(problems: list[Problem]) -> str:
    """Return one problem as a JSON object, or several as a list."""
    data = [problem.to_dict() for problem in problems]
    return json.dumps(data[0] if len(data) == 1 else data, ensure_ascii=False) + "\n"


def _parsed(file: InputFile) -> Any:
    file.check_cells(file.text.count(","), problems=file.text.count('"values"'))
    try:
        return json.loads(file.text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{file.source}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg}). Correct it there, or check that the file is whole."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file.source}: this JSON cannot be used ({error}).") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build an object, and refuse a key that is repeated."""
    if len(data := dict(pairs)) < len(pairs):
        keys = [key for key, _ in pairs]
        raise ValueError(f'"{max(keys, key=keys.count)}" is given twice; keep one')
    return data


def _cell(given: Any) -> Cell:
    text = "" if given in (None, [], {}) else str(given).strip()
    return given if type(given) in (int, float) else text


def _cells(given: Any) -> list[Cell]:
    return list(map(_cell, given if isinstance(given, list) else [given]))


def _leaves(given: Any, depth: int = 0) -> list[Cell]:
    """Return all that is within. True and false count as figures, as they may be rules."""
    if isinstance(given, list | dict) and depth < 9:
        parts = given.values() if isinstance(given, dict) else given
        return [leaf for part in parts for leaf in _leaves(part, depth + 1)]
    return [int(given) if isinstance(given, bool) else _cell(given)]


def _spread(data: dict[str, Any]) -> dict[str, Any]:
    """Bring the keys of inner objects out: {"cost": {"May": 3}} becomes {"cost May": 3}."""
    inner = {key: given if isinstance(given, dict) else {"": given} for key, given in data.items()}
    return {f"{key} {part}".strip(): x for key in inner for part, x in inner[key].items()}


def _columns(item: dict[str, Any]) -> dict[str, Cell]:
    """Return an item's cells by heading. A list or an object of numbers gives a column for each."""
    numbered = {key: dict(enumerate(x, start=1)) if _is_flat(x) else x for key, x in item.items()}
    cells = {heading: _cells(given) for heading, given in _spread(numbered).items()}
    return {key: x[0] if len(x) == 1 else ", ".join(map(str, x)) for key, x in cells.items()}


def _entry(given: Any, where: str, name: str, options: ReadOptions) -> Entry:
    """Return the problem in one JSON object."""
    pairs = given.items() if isinstance(given, dict) else ()
    data = {_SYNONYMS.get(key.strip().lower(), key.strip().lower()): one for key, one in pairs}
    if len(data) < len(pairs):
        raise InputError(f"{where}: two keys mean the same. Keep one.")
    if "capacity" in data and "capacities" not in data:
        data["capacities"] = data.pop("capacity")
    for key in _REQUIRED:
        if key not in data:
            raise InputError(f'{where}: there is no "{key}". {_EXAMPLE}')
    values, needs, capacities = (
        _unquoted(data[key], f"{where}, {key}", options, key != "capacities") for key in _REQUIRED
    )
    is_flat = all(map(_is_flat, (values, needs, capacities)))
    if is_flat and len(values) == len(needs) > 1 < len(capacities):
        raise InputError(f"{where} has {len(capacities):,} capacities. {SEVERAL_KNAPSACKS}")
    names = {key: data.get(key) for key in ("items", "resources", "origins")}
    try:
        unsigned = list(map(abs, values)) if _is_flat(values) else values
        whole = Problem(unsigned, needs, capacities, name=data.get("name") or name, **names)
    except (InputError, LimitError) as error:
        raise type(error)(f"{where}: {error}") from None
    others = {key: _cells(x) for key, x in data.items() if key not in _REQUIRED + _OPTIONAL}
    copies, groups = _take_copies_and_groups(others, whole.n, where, options)
    _refuse_unused(others, whole, where)
    signed = values if _is_flat(values) else whole.values
    problem, notes = packable_problem(where, whole, signed, copies, groups)
    notes += (Caution(f"Keys not used: {short_list(others)}."),) if others else ()
    optimum = numbers_by_mark(_cell(data.get("optimum"))).get(".", 0)
    return Entry(problem, "json", optimum if 0 < optimum < 1e300 else None, notes)


def _is_flat(given: Any) -> bool:
    """Tell whether something is a list of numbers."""
    return isinstance(given, list) and set(map(type, given)) <= {int, float}


def _take_copies_and_groups(
    others: dict[str, list[Cell]], n: int, where: str, options: ReadOptions
) -> tuple[list[int] | None, list[str] | None]:
    """Remove the keys that the options name from `others`, and return their copies and groups."""
    taken: dict[str | None, list[Cell]] = {None: []}
    told = [options.copies_column, options.group_column, *options.ignore_columns]
    for wanted in filter(None, told):
        if (key := wanted.strip().lower()) not in others:
            raise SettingsError(unknown("key", wanted, others))
        taken[wanted] = others.pop(key)
        if wanted not in options.ignore_columns and len(taken[wanted]) != n:
            raise InputError(f'{where}: "{wanted}" must be a list with an entry for each item.')
    counts = taken[options.copies_column]
    copies = [count for cell in counts if (count := copy_count(cell, ".")) is not None]
    if len(copies) < len(counts):
        raise InputError(f'{where}, "{options.copies_column}": {NOT_A_COUNT}')
    return copies or None, group_labels(taken[options.group_column]) or None


def _unquoted(given: Any, where: str, options: ReadOptions, is_items: bool, depth: int = 0) -> Any:
    """Turn numbers in quotes into numbers. Anything else stays, for `Problem` to point at."""
    if isinstance(given, list) and depth < 2 and not _is_flat(given):
        return [_unquoted(one, where, options, is_items, depth + 1) for one in given]
    if is_items and options.blank_is_zero and given in (None, ""):
        return 0
    found = numbers_by_mark(given.strip()) if isinstance(given, str) else {}
    if options.decimal:
        return found.get(options.decimal, given)
    if len(found) == 2 and "," in given and found["."] != found[","]:
        raise ReadError(f'{where}: "{given}" could be two numbers.', *decimal_remedies(found))
    return next(iter(found.values()), given)


def _refuse_unused(unused: dict[str, list[Cell]], problem: Problem, where: str) -> None:
    """Refuse the unused keys that could change the problem, as a table's columns would be."""
    facts, remedies = [], []
    for key, cells in unused.items():
        is_column = len(cells) == problem.n > 1
        is_aside = any(kind.are(key) for kind in (words.ASIDE, words.REMARKS, words.UNITS))
        if is_aside or cells in ([problem.n], [problem.m] * (key == "m" or "resource" in key)):
            continue
        if any(sign_of(cell) in NOT_UPPER for cell in cells):
            facts.append(f'"{key}" asks for the least value, a lower limit or an equation.')
        elif is_column and (content := content_of(key, cells, problem.items)):
            facts.append(f'"{key}" holds {content}')
            remedies += [x for x in uses_of(key, cells, content) if x.option != "capacities"]
        elif not is_column and any(_SUSPECT.match(str(x)) or x in problem.items for x in cells):
            facts.append(f'"{key}" could be a limit or a rule.')
        else:
            continue
        remedies.append(Remedy(f'solve without "{key}"', "ignore_columns", key))
    if facts:
        raise ReadError(f"{where}: {' '.join(facts)}", *remedies)
