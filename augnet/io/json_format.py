"""JSON: an object with the arguments of `Problem`, or a list of such objects."""

import json
from typing import Any

from augnet.errors import InputError, LimitError
from augnet.io.entry import Entry
from augnet.problem import Problem

_REQUIRED = ("values", "requirements", "capacities")
_SYNONYMS = {"profits": "values", "weights": "requirements", "limits": "capacities"}


def parse(text: str, source: str, name: str) -> list[Entry]:
    """Every problem in the text."""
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
            _entry(one, f"{source}, entry {i}", f"{name}-{i:02d}") for i, one in enumerate(data)
        ]
    return [_entry(data, source, name)]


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


def _entry(data: Any, where: str, name: str) -> Entry:
    for key in _REQUIRED:
        if not isinstance(data, dict) or key not in data:
            raise InputError(
                f'{where}: there is no "{key}". A problem looks like {{"values": [5, 4], '
                '"requirements": [[2, 3]], "capacities": [4]}.'
            )
    try:
        problem = Problem(
            *(data[key] for key in _REQUIRED),
            items=data.get("items"),
            resources=data.get("resources"),
            name=data.get("name") or name,
        )
    except (InputError, LimitError) as error:
        raise type(error)(f"{where}: {error}") from None
    optimum = data.get("optimum")
    stated = type(optimum) in (int, float) and 0 < optimum < 1e300
    return Entry(problem, "json", optimum if stated else None)
