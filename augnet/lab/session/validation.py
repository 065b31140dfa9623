"""Check what a page sends. It is plain data, and any of it may be of the wrong shape."""

from typing import Any, NamedTuple, TypeVar

from augnet.errors import InputError

Data = dict[str, Any]
Kind = TypeVar("Kind")


class FieldFault(NamedTuple):
    """What is wrong with one field of the page, such as "cell-3-1" or "alpha"."""

    field: str
    cause: str


class FieldError(InputError):
    """Some fields cannot be used. The message is the first one's."""

    def __init__(self, faults: list[FieldFault]) -> None:
        more = f" ({len(faults) - 1:,} more are marked.)" if len(faults) > 1 else ""
        super().__init__(faults[0].cause + more)
        self.faults = faults


def field(data: object, name: str, kind: type[Kind]) -> Kind:
    """Return `data[name]`, or raise `InputError` if it is missing or not of that kind."""
    value = data.get(name) if isinstance(data, dict) else None
    if kind is float and type(value) is int and abs(value) < 2**1000:
        value = float(value)
    if type(value) is not kind:
        raise InputError(f'The command lacks a proper "{name}".')
    return value


def listed(data: object, name: str, kind: type[Kind]) -> list[Kind]:
    """Return `data[name]`, or raise `InputError` if it is not a list of that kind."""
    return [field({name: value}, name, kind) for value in field(data, name, list)]
