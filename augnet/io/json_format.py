"""Read and write JSON: an object with the arguments of `Problem`, or a list of such objects."""

import json
import re
from typing import Any

from augnet.errors import InputError, LimitError, SettingsError, unknown
from augnet.io.cell_numbers import decimal_remedies, numbers_by_mark
from augnet.io.entry import Entry, packable_problem
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions
from augnet.io.read_errors import (
    SEVERAL_KNAPSACKS,
    UPPER_ONLY,
    Caution,
    ReadError,
    Remedy,
    short_list,
)
from augnet.io.sheet import Cell
from augnet.io.table.capacities.inequality_signs import Sign, sign_of
from augnet.io.table.rule_columns import NOT_A_COUNT, copy_count, group_label, stated_rule
from augnet.io.table.words import plain_name
from augnet.problem import Problem

_JSON_START = re.compile(r"\s*(\{|\[\s*[\[\]{\d])")
_REQUIRED = ("values", "requirements", "capacities")
_OPTIONAL = ("items", "resources", "name", "origins", "optimum")
_SYNONYMS = {"profits": "values", "weights": "requirements", "limits": "capacities"}


def recognises(file: InputFile) -> bool:
    """Tell whether the text begins as JSON does, or has a list of values near its start."""
    return bool(_JSON_START.match(file.text) or re.search(r'"values"\s*:\s*\[', file.text[:2000]))


def read_problems(file: InputFile) -> list[Entry]:
    """Return every problem in the file. Options that name a column name a key here."""
    source, name, options = file.source, file.name, file.options
    if options.chooses_cells or options.layout:
        raise SettingsError(f"{source} is JSON, whose keys say what each number is.")
    file.check_cells(file.text.count(","), problems=file.text.count('"values"'))
    try:
        data = json.loads(file.text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg}). Correct it there, or check that the file is whole."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: this JSON cannot be used ({error}).") from None
    if isinstance(data, list) and data:
        return [
            _entry(one, f"{source}, entry {i}", f"{name}-{i:02d}", options)
            for i, one in enumerate(data)
        ]
    return [_entry(data, source, name, options)]


def as_text(problems: list[Problem]) -> str:
    """Return one problem as a JSON object, or several as a list."""
    data = [problem.to_dict() for problem in problems]
    return json.dumps(data[0] if len(data) == 1 else data, ensure_ascii=False) + "\n"


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build an object with its keys in their usual spelling, and refuse a key that is repeated."""
    data = {}
    for key, value in pairs:
        key = _SYNONYMS.get(key.strip().lower(), key.strip().lower())
        if key in data:
            raise ValueError(f'"{key}" is given twice; keep one')
        data[key] = value
    return data


def _entry(data: Any, where: str, name: str, options: ReadOptions) -> Entry:
    """Return the problem in one JSON object."""
    if isinstance(data, dict) and "capacity" in data and "capacities" not in data:
        data = {"capacities" if key == "capacity" else key: one for key, one in data.items()}
    for key in _REQUIRED:
        if not isinstance(data, dict) or key not in data:
            raise InputError(
                f'{where}: there is no "{key}". A problem looks like {{"values": [5, 4], '
                '"requirements": [[2, 3]], "capacities": [4]}.'
            )
    values, needs, capacities = (
        _unquoted(
            data[key], f"{where}, {key}", options, options.blank_is_zero and key != "capacities"
        )
        for key in _REQUIRED
    )
    if (
        _is_flat(values)
        and _is_flat(needs)
        and _is_flat(capacities)
        and len(values) == len(needs) > 1 < len(capacities)
    ):
        raise InputError(f"{where} has {len(capacities):,} capacities. {SEVERAL_KNAPSACKS}")
    is_signed = _is_flat(values)
    try:
        unsigned = Problem(
            list(map(abs, values)) if is_signed else values,
            needs,
            capacities,
            items=data.get("items"),
            resources=data.get("resources"),
            name=data.get("name") or name,
            origins=data.get("origins"),
        )
    except (InputError, LimitError) as error:
        raise type(error)(f"{where}: {error}") from None
    others = {key: given for key, given in data.items() if key not in _REQUIRED + _OPTIONAL}
    copies, groups = _take_copies_and_groups(others, unsigned.n, where, options)
    signed_values = values if is_signed else unsigned.values
    problem, notes = packable_problem(where, unsigned, signed_values, copies, groups)
    if others:
        _refuse_rules(others, unsigned, where)
        notes += (Caution(f"Keys not used: {short_list(others)}."),)
    optimum = data.get("optimum")
    optimum = numbers_by_mark(optimum.strip()).get(".") if isinstance(optimum, str) else optimum
    is_stated = isinstance(optimum, int | float) and optimum is not True and 0 < optimum < 1e300
    return Entry(problem, "json", optimum if is_stated else None, notes)


def _is_flat(given: Any) -> bool:
    """Tell whether something is a list of numbers."""
    return isinstance(given, list) and set(map(type, given)) <= {int, float}


def _take_copies_and_groups(
    others: dict[str, Any], n: int, where: str, options: ReadOptions
) -> tuple[list[int] | None, list[str] | None]:
    """Remove the keys that the options name from `others`, and return their copies and groups."""

    def take(wanted: str) -> list[Cell]:
        if plain_name(wanted) not in keys:
            raise SettingsError(unknown("key", wanted, keys))
        return _as_cells(others.pop(keys[plain_name(wanted)], None))

    def for_each_item(wanted: str | None) -> list[Cell] | None:
        cells = None if wanted is None else take(wanted)
        if cells is not None and len(cells) != n:
            raise InputError(f'{where}: "{wanted}" must be a list with an entry for each item.')
        return cells

    keys = {plain_name(key): key for key in others}
    counts, labels = for_each_item(options.copies_column), for_each_item(options.group_column)
    for wanted in options.ignore_columns:
        take(wanted)
    copies = [count for cell in counts or () if (count := copy_count(cell, ".")) is not None]
    if counts and len(copies) < n:
        raise InputError(f'{where}, "{options.copies_column}": {NOT_A_COUNT}')
    return copies or None, list(map(group_label, labels)) if labels else None


def _as_cells(given: Any) -> list[Cell]:
    """Return a key's content as the cells of a column."""
    entries = given if isinstance(given, list) else [given]
    return ["" if one in (None, [], {}) else str(one).strip() for one in entries]


def _unquoted(
    given: Any, where: str, options: ReadOptions, null_is_zero: bool, depth: int = 0
) -> Any:
    """Turn numbers in quotes into numbers. Anything else stays, for `Problem` to point at."""
    if isinstance(given, list) and depth < 2 and not _is_flat(given):
        return [_unquoted(one, where, options, null_is_zero, depth + 1) for one in given]
    if null_is_zero and given in (None, ""):
        return 0
    found = numbers_by_mark(given.strip()) if isinstance(given, str) else {}
    if options.decimal:
        return found.get(options.decimal, given)
    if len(found) == 2 and "," in given and found["."] != found[","]:
        raise ReadError(f'{where}: "{given}" could be two numbers.', *decimal_remedies(found))
    return next(iter(found.values()), given)


def _refuse_rules(unused: dict[str, Any], problem: Problem, where: str) -> None:
    """Refuse unused keys that state a rule, a lower limit or a least value."""
    for key, given in unused.items():
        if rule := stated_rule(key, _as_cells(given), problem.items):
            skip = Remedy("solve without this rule", "ignore_columns", key)
            is_a_column = isinstance(given, list) and len(given) == problem.n
            remedies = (
                rule.remedies
                if is_a_column and not any(isinstance(one, list) for one in given)
                else ()
            )
            raise ReadError(f'{where}, "{key}": {rule.fact}', *remedies, skip)
        if key in ("sense", "objective", "direction") and str(given).lower().startswith("min"):
            raise InputError(
                f'{where}: "{key}" asks for the least value; AugNN finds the greatest.'
            )
        if isinstance(given, list) and len(given) == problem.m and key not in ("unit", "units"):
            for resource, cell in zip(problem.resources, given, strict=True):
                if isinstance(cell, str) and (sign := sign_of(cell)) in (Sign.LOWER, Sign.EQUAL):
                    raise InputError(f"{where}: {resource} has {sign.value}, and {UPPER_ONLY}.")
