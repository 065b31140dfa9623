"""Tell users' heuristics, rules and nodes apart, by their state and by their code.

A pickle cannot do that: it holds either a class's name alone, or also its line numbers and folder.
"""

import copyreg
import dis
import hashlib
import secrets
import sys
from abc import ABC
from collections.abc import Iterator, Mapping
from functools import cached_property
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Any

from augnet.base.user_errors import is_library_file

_PLAIN = int | float | str
_BUILT_IN_PACKAGES = ("augnet.heuristics.", "augnet.learning.", "augnet.network.")
# What Python keeps about a class or a module for its own use.
_BOOKKEEPING = {
    "__annotate__", "__annotate_func__", "__annotations_cache__",
    "__annotations__", "__builtins__", "__cached__", "__dataclass_fields__",
    "__dataclass_params__", "__dict__", "__doc__", "__file__", "__firstlineno__", "__loader__",
    "__module__", "__path__", "__slotnames__", "__spec__", "__warningregistry__", "__weakref__",
    *(name for name in vars(ABC) if not name.endswith("__")),
}  # fmt: skip
_HEAP_TYPE_FLAG = 1 << 9  # Py_TPFLAGS_HEAPTYPE
_THIS_PROCESS = secrets.token_hex(8)


def fields_text(part: object) -> str:
    """Return an object's numbers and strings as text, such as "(power=3)", or else ""."""
    fields = getattr(part, "__dict__", {}).items()
    plain = [f"{name}={value}" for name, value in fields if isinstance(value, _PLAIN)]
    return f"({', '.join(plain)})" if plain else ""


def is_built_in(part: object) -> bool:
    """Return whether a heuristic, rule or node is ours, so that its name and fields identify it."""
    if isinstance(part, type):
        return part.__module__.startswith(_BUILT_IN_PACKAGES)
    fields = getattr(part, "__dict__", {}).values()
    plain = all(isinstance(value, _PLAIN | None) for value in fields)
    return isinstance(part, str) or (is_built_in(type(part)) and plain)


def digest(parts: Mapping[str, object]) -> str:
    """Return a digest of objects' values and code, which is the same in any process and folder.

    Comments and layout do not count, and a library's code counts only by its name.
    """
    kinds = [part if isinstance(part, type) else type(part) for part in parts.values()]
    hasher = _Hasher({kind.__module__.partition(".")[0] for kind in kinds} - {"augnet", "builtins"})
    return hasher.digest(dict(parts))[:16]


class _Hasher:
    """Hashes all that an object refers to. Packages in `own` are the user's even if installed."""

    def __init__(self, own: set[str]) -> None:
        self._own = own
        self._seen: dict[int, tuple[object, str]] = {}  # holds each thing, so no id is used twice

    def digest(self, thing: Any) -> str:
        if thing is None or type(thing) in (bool, int, float, complex, str):
            return repr(thing)
        if isinstance(thing, bytes | bytearray):
            return hashlib.sha256(thing).hexdigest()
        if id(thing) not in self._seen:
            self._seen[id(thing)] = thing, f"a circle back to {getattr(thing, '__name__', '')}"
            try:
                said = [type(thing).__name__, *map(self.digest, self._contents(thing))]
            except Exception:  # what cannot be looked into is the same only as itself
                said = [_THIS_PROCESS, str(id(thing))]
            self._seen[id(thing)] = thing, hashlib.sha256(ascii(said).encode()).hexdigest()
        return self._seen[id(thing)][1]

    def _contents(self, thing: Any) -> Any:
        if type(thing) in (tuple, list, dict):
            return list(thing.items()) if isinstance(thing, dict) else thing
        if type(thing) in (set, frozenset):
            return sorted(map(self.digest, thing))
        if isinstance(thing, ModuleType):
            return [thing.__name__] if self._is_library(thing.__name__) else _members(thing)
        if isinstance(thing, type):
            if self._is_library(thing.__module__) and _is_importable(thing):
                return thing.__module__, thing.__qualname__
            return thing.__name__, thing.__bases__, _members(thing)
        if isinstance(thing, FunctionType):
            return self._of_function(thing)
        if isinstance(thing, CodeType):
            names = thing.co_names, thing.co_varnames, thing.co_freevars
            return thing.co_code, thing.co_consts, thing.co_exceptiontable, names
        return self._of_instance(thing)

    def _of_function(self, function: FunctionType) -> Any:
        held = [cell.cell_contents for cell in function.__closure__ or ()]
        held += [function.__defaults__, function.__kwdefaults__, vars(function)]
        if self._is_library(function.__globals__.get("__name__", "")):
            return function.__module__, function.__qualname__, not _is_importable(function) and held
        scope = function.__globals__
        used = {name: scope[name] for name in _names_in(function.__code__) if name in scope}
        return function.__code__, held, used

    def _of_instance(self, thing: Any) -> Any:
        if isinstance(thing, property):
            return thing.fget, thing.fset
        if isinstance(thing, cached_property):
            return [thing.func]
        if isinstance(thing, staticmethod | classmethod):
            return [thing.__func__]
        if hasattr(type(thing), "py_func") or "__wrapped__" in getattr(thing, "__dict__", ()):
            return [thing.__wrapped__]  # compiled or memoised
        if isinstance(thing, BuiltinFunctionType):
            return thing.__qualname__, thing.__self__
        reducer = copyreg.dispatch_table.get(type(thing))
        reduced = reducer(thing) if reducer else thing.__reduce_ex__(4)
        if isinstance(reduced, str):
            return [reduced]
        return [list(part) if isinstance(part, Iterator) else part for part in reduced]

    def _is_library(self, module: str) -> bool:
        package = module.partition(".")[0]
        if package in self._own or package == "__main__":
            return False
        file = getattr(sys.modules.get(module), "__file__", None)
        return is_library_file(file) if file else package in sys.stdlib_module_names


def _is_importable(thing: Any) -> bool:
    """Return whether a class or function can be found by its name, unlike one from a factory."""
    home = sys.modules.get(thing.__module__)
    in_c = isinstance(thing, type) and not thing.__flags__ & _HEAP_TYPE_FLAG
    return in_c or getattr(home, thing.__qualname__, None) is thing


def _members(owner: object) -> list[tuple[str, object]]:
    return [(name, value) for name, value in vars(owner).items() if name not in _BOOKKEEPING]


def _names_in(code: CodeType) -> Iterator[str]:
    steps = dis.get_instructions(code)
    yield from (step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
