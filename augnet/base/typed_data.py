"""Check plain data, as JSON or TOML gives it, against type annotations.

Saved traces and searches, lesson files and the lab's requests are all read through this.
"""

import inspect
import sys
from collections.abc import Callable, Mapping
from enum import EnumType
from functools import cache
from types import UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

from augnet.errors import InputError

Data = dict[str, Any]
Value = TypeVar("Value")
Converter = Callable[[Any], Any]
_KINDS = {
    str: "text in quotes",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


def entry(data: Mapping[str, Any], name: str, hint: type[Value], default: Any = None) -> Value:
    """Return `data[name]` as that type. It may be missing only if there is a `default`."""
    if name not in data and default is None:
        raise InputError(f'"{name}" is missing.')
    value: Value = _converter(cast("Any", hint), f'"{name}"')(data.get(name, default))
    return value


def call_with(target: Callable[..., Value], data: Mapping[str, Any], **known: Any) -> Value:
    """Call a class or a function with the `known` arguments, and the others checked from `data`."""
    for name, convert, is_required in _parameters(target, tuple(known)):
        if name in data:
            known[name] = convert(data[name])
        elif is_required:
            raise InputError(f'"{name}" is missing.')
    return target(**known)


@cache
def _parameters(target: Any, known: tuple[str, ...]) -> list[tuple[str, Converter, bool]]:
    hints, parameters = get_type_hints(target), inspect.signature(target).parameters.values()
    wanted = {one.name: one.default is one.empty for one in parameters if one.name not in known}
    return [(name, _converter(hints[name], f'"{name}"'), needed) for name, needed in wanted.items()]


@cache
def _converter(hint: Any, what: str) -> Converter:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is UnionType:  # only `X | None`
        present = _converter(parts[0], what)
        return lambda data: None if data is None else present(data)
    if origin is dict:
        table, each = _converter(dict, what), _converter(parts[1], f"Each entry of {what}")
        return lambda data: {parts[0](key): each(value) for key, value in table(data).items()}
    if origin:  # a list, or a tuple of any length
        listed, each = _converter(list, what), _converter(parts[0], f"Each entry of {what}")
        return lambda data: origin(map(each, listed(data)))
    return hint if isinstance(hint, EnumType) else lambda data: _checked(data, hint, what)


def _checked(data: Any, kind: Any, what: str) -> Any:
    if kind is float:
        if type(data) in (int, float) and abs(data) <= sys.float_info.max:
            return data
        if data in ("inf", "-inf"):  # JSON has no such number
            return float(data)
    elif kind is Any or type(data) is kind:
        return data
    raise InputError(f"{what[0]}{what[1:].replace('Each', 'each')} must be {_KINDS[kind]}.")
