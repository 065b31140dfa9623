"""Tell users' heuristics, rules and nodes apart, by their state and by their code.

Neither a pickle nor the source will do. A pickle holds a class's name alone, or differs in every
process. The source may have changed since it was loaded, and lacks the values of its variables.
"""

import copyreg
import dis
import hashlib
import secrets
import sys
from collections.abc import Iterator, Mapping
from functools import cached_property
from types import CodeType, FunctionType, ModuleType
from typing import Any

from augnet.base.user_errors import is_augnet_code, is_library_file

_PLAIN = int | float | str
_LOADS = ("LOAD_GLOBAL", "LOAD_NAME")
_THIS_PROCESS = secrets.token_hex(8)


def fields_text(part: object) -> str:
    """Return an object's numbers and strings as text, such as "(power=3)", or else ""."""
    fields = getattr(part, "__dict__", {}).items()
    plain = [f"{name}={value}" for name, value in fields if isinstance(value, _PLAIN)]
    plain = [text for text in plain if text != "error=on"]  # stored rows of `Static` lack it
    return f"({', '.join(plain)})" if plain else ""


def is_built_in(part: object) -> bool:
    """Return whether a heuristic, rule or node is ours, so that its name and fields identify it."""
    if isinstance(part, type):
        return is_augnet_code(part) and not part.__module__.startswith("augnet.bench.")
    fields = getattr(part, "__dict__", {}).values()
    plain = all(isinstance(value, _PLAIN | None) for value in fields)
    return isinstance(part, str) or (is_built_in(type(part)) and plain)


def digest(parts: Mapping[str, object]) -> str:
    """Return a digest of all that some objects refer to. A library counts only by its name."""
    kinds = [part if isinstance(part, type) else type(part) for part in parts.values()]
    own = {kind.__module__.partition(".")[0] for kind in kinds} - {"augnet", "builtins"}
    seen: dict[int, tuple[object, str]] = {}  # it holds each thing, so that no id is used twice

    def digest_of(thing: Any) -> str:
        if thing is None or type(thing) in (bool, int, float, complex, str, bytes):
            return repr(thing)
        if id(thing) not in seen:
            seen[id(thing)] = thing, f"a circle back to {getattr(thing, '__name__', '')}"
            try:
                said = [type(thing).__name__, *map(digest_of, _contents(thing, own | {"__main__"}))]
            except Exception:  # what cannot be looked into is the same only as itself
                said = [_THIS_PROCESS, str(id(thing))]
            said = sorted(said) if type(thing) in (set, frozenset) else said
            seen[id(thing)] = thing, hashlib.sha256(ascii(said).encode()).hexdigest()
        return seen[id(thing)][1]

    return digest_of(dict(parts))[:16]


def _contents(thing: Any, own: set[str]) -> Any:
    """Return what decides how a thing behaves. `own` names the user's packages."""
    if type(thing) in (tuple, list, set, frozenset, dict):
        return list(thing.items()) if isinstance(thing, dict) else thing
    if isinstance(thing, ModuleType | type | FunctionType) and _is_of_a_library(thing, own):
        return getattr(thing, "__module__", None), thing.__name__
    if isinstance(thing, ModuleType | type):
        members = vars(thing).items()  # less what Python keeps there for its own use
        kept = [(k, v) for k, v in members if callable(v) or not k.startswith(("__", "_abc_"))]
        return thing.__name__, getattr(thing, "__bases__", None), kept
    if isinstance(thing, FunctionType):
        held = [cell.cell_contents for cell in thing.__closure__ or ()]
        used = {name: thing.__globals__.get(name) for name in _names_in(thing.__code__)}
        return thing.__code__, thing.__defaults__, thing.__kwdefaults__, vars(thing), held, used
    if isinstance(thing, CodeType):
        return thing.co_code, thing.co_consts, thing.co_names, thing.co_exceptiontable
    if isinstance(thing, property | cached_property):
        return [thing.func] if isinstance(thing, cached_property) else [thing.fget, thing.fset]
    if hasattr(thing, "__wrapped__"):  # a static, memoised or compiled function
        return [thing.__wrapped__]
    reducer = copyreg.dispatch_table.get(type(thing))
    reduced = reducer(thing) if reducer else thing.__reduce_ex__(4)
    return [list(part) if isinstance(part, Iterator) else part for part in reduced]


def _is_of_a_library(thing: Any, own: set[str]) -> bool:
    """Return whether a thing is a library's module, or one that it holds under the thing's name."""
    name = thing.__name__ if isinstance(thing, ModuleType) else str(thing.__module__)
    home, package = sys.modules.get(name), name.partition(".")[0]
    file = getattr(home, "__file__", None)
    is_library = is_library_file(file) if file else package in sys.stdlib_module_names
    return is_library and package not in own and thing in (home, getattr(home, thing.__name__, 0))


def _names_in(code: CodeType) -> list[str]:
    """Return the global variables that code uses. An attribute of the same name is not one."""
    inner = [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    names = [step.argval for step in dis.get_instructions(code) if step.opname in _LOADS]
    return names + [name for part in inner for name in _names_in(part)]
