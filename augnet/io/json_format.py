"""JSON: an object with the arguments of `Problem`, or a list of such objects."""

import json
from typing import Any

from augnet.base import limits
from augnet.errors import InputError, LimitError
from augnet.io.cell_numbers import numbers_by_mark
from augnet.io.entry import Caution, Entry, ReadOptions, short_list, without_negative_values
from augnet.io.table.capacities.inequality_signs import UPPER_ONLY, Sign, sign_of
from augnet.problem import Problem

_REQUIRED = ("values", "requirements", "capacities")
_OPTIONAL = ("items", "resources", "name", "optimum")
_SYNONYMS = {"profits": "values", "weights": "requirements", "limits": "capacities"}


def parse(text: str, source: str, name: str, options: ReadOptions) -> list[Entry]:
    """Every problem in the text."""
    if text.count(",") > 2 * limits.MAX_CELLS + 1000:  # before each of them costs memory
        raise LimitError(
            f"{source} has more numbers than the limit of {limits.MAX_CELLS:,}. Split it."
        )
    try:
        data = json.loads(text, object_pairs_hook=_object)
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
    """One problem as an object, several as a list."""
    data = [problem.to_dict() for problem in problems]
    return json.dumps(data[0] if len(data) == 1 else data, ensure_ascii=False) + "\n"


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = {}
    for key, value in pairs:
        key = _SYNONYMS.get(key.strip().lower(), key.strip().lower())
        if key in data:
            raise ValueError(f'"{key}" is given twice; keep one')
        data[key] = value
    return data


def _entry(data: Any, where: str, name: str, options: ReadOptions) -> Entry:
    if isinstance(data, dict) and "capacity" in data and "capacities" not in data:
        data = {"capacities" if key == "capacity" else key: one for key, one in data.items()}
    for key in _REQUIRED:
        if not isinstance(data, dict) or key not in data:
            raise InputError(
                f'{where}: there is no "{key}". A problem looks like {{"values": [5, 4], '
                '"requirements": [[2, 3]], "capacities": [4]}.'
            )
    try:
        values, needs, capacities = (
            _unquoted(data[key], key, options, options.blank_is_zero and key != "capacities")
            for key in _REQUIRED
        )
        signed = isinstance(values, list) and set(map(type, values)) <= {int, float}
        problem = Problem(
            list(map(abs, values)) if signed else values,
            needs,
            capacities,
            items=data.get("items"),
            resources=data.get("resources"),
            name=data.get("name") or name,
        )
    except (InputError, LimitError) as error:
        raise type(error)(f"{where}: {error}") from None
    problem, notes = without_negative_values(where, problem, values if signed else [])
    if unused := [key for key in data if key not in _REQUIRED + _OPTIONAL]:
        _refuse_other_signs({key: data[key] for key in unused}, problem, where)
        notes += (Caution(f"Keys not used: {short_list(unused)}."),)
    optimum = data.get("optimum")
    optimum = numbers_by_mark(optimum.strip()).get(".") if isinstance(optimum, str) else optimum
    stated = isinstance(optimum, int | float) and optimum is not True and 0 < optimum < 1e300
    return Entry(problem, "json", optimum if stated else None, notes)


def _unquoted(
    given: Any, key: str, options: ReadOptions, null_is_zero: bool, depth: int = 0
) -> Any:
    """Numbers in quotes as numbers. What is no number stays, for `Problem` to point at."""
    if isinstance(given, list) and depth < 2 and not set(map(type, given)) <= {int, float}:
        return [_unquoted(one, key, options, null_is_zero, depth + 1) for one in given]
    if null_is_zero and given in (None, ""):
        return 0
    found = numbers_by_mark(given.strip()) if isinstance(given, str) else {}
    if options.decimal:
        return found.get(options.decimal, given)
    if len(found) == 2 and "," in given and found["."] != found[","]:
        raise InputError(
            f'"{given}" in {key} could be {found["."]:g} (give --decimal .) or {found[","]:g} '
            "(give --decimal ,)."
        )
    return next(iter(found.values()), given)


def _refuse_other_signs(unused: dict[str, Any], problem: Problem, where: str) -> None:
    for key, given in unused.items():
        if key in ("sense", "objective", "direction") and str(given).lower().startswith("min"):
            raise InputError(
                f'{where}: "{key}" asks for the least value; AugNN finds the greatest.'
            )
        if isinstance(given, list) and len(given) == problem.m and key not in ("unit", "units"):
            for resource, cell in zip(problem.resources, given, strict=True):
                if isinstance(cell, str) and (sign := sign_of(cell)) in (Sign.LOWER, Sign.EQUAL):
                    raise InputError(f"{where}: {resource} has {sign.value}, and {UPPER_ONLY}.")
