"""Load a heuristic, a rule or a node class from a user's file, as in `--heuristic my.py:Mine`.

Only the command line and the one-file lab's worker run a user's file. The library takes objects,
so no string in settings, a trace or a data file can make it load code.
"""

import re
import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from augnet.base.user_errors import describe_error
from augnet.errors import SettingsError

_METHODS = {
    "heuristic": {"utility": "self, item, signal, knapsack"},
    "strategy": {"start": "self, context", "learn": "self, outcome"},
}
_NODE_OPTIONS = {f"{kind.title()}Node": f"{kind}_node" for kind in ("initial", "item", "knapsack")}
# The name follows the last colon, so the one in C:\course\my.py is part of the path.
_IN_A_FILE = re.compile(r"(.+\.py)(?::([^:/\\]*))?", re.IGNORECASE | re.DOTALL)


class PluginLoader:
    """Run each file once, so that a heuristic and a rule from it share its variables."""

    def __init__(self) -> None:
        self._names = cache(lambda file: vars(_run(file)))

    def one(self, role: str, text: str) -> Any:
        """Return the object that FILE.py:NAME names. A built-in name is returned unchanged."""
        role = role.rpartition("_")[2]  # a node's option, such as item_node, follows from its class
        if not (found := _IN_A_FILE.fullmatch(text)):
            if ":" in text or role == "node":
                raise SettingsError(f'--{role} takes your own as FILE.py:NAME, not "{text}".')
            return text
        file, name = found[1], found[2]
        with redirect_stdout(sys.stderr):  # a stray print in the file must not spoil --json
            return _pick(role, file, name, self._names(file))

    def many(self, role: str, texts: Iterable[str]) -> list[Any]:
        """Load the values of an option that may be repeated, or hold a list with commas."""
        words: list[str] = []
        for text in texts:
            found = _IN_A_FILE.fullmatch(text)
            is_one = found and _is_file(found[1]) and "," not in (found[2] or "")
            words += [text] if is_one else text.split(",")
        return [self.one(role, word.strip()) for word in words]


def node_option(thing: object) -> str:
    """Return the option that takes this node class, such as "item_node", or "" if it is none."""
    bases = thing.__mro__[1:] if isinstance(thing, type) else ()
    return next(filter(None, (_NODE_OPTIONS.get(base.__name__) for base in bases)), "")


def files_in(*texts: str | None) -> list[Path]:
    """Return the existing files that FILE.py:NAME options name."""
    named = (_IN_A_FILE.fullmatch(text or "") for text in texts)
    return [Path(found[1]).expanduser() for found in named if found and _is_file(found[1])]


def _is_file(file: str) -> bool:
    try:
        return Path(file).expanduser().is_file()
    except (OSError, RuntimeError):
        return False


def _run(file: str) -> ModuleType:
    """Run a file from its source. Cached bytecode could miss an edit made within a second."""
    if not _is_file(file):
        raise SettingsError(f"There is no file {file}. Check the name and the folder.")
    path = Path(file).expanduser().resolve()
    try:
        code = compile(path.read_bytes(), str(path), "exec", dont_inherit=True)
    except OSError as error:
        raise SettingsError(f"Cannot read {file}: {error.strerror}.") from error
    except (SyntaxError, ValueError) as error:
        line = f", line {number}" if (number := getattr(error, "lineno", None)) else ""
        raise SettingsError(f"{file}{line} is not valid Python: {error.args[0]}.") from error
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # last, so that a student's random.py hides nothing
    module = ModuleType("augnet_plug_in")
    module.__file__ = str(path)
    # Dataclasses look their module up while they are made. Afterwards it must be missing, so
    # that its classes travel to worker processes whole and not by name.
    sys.modules[module.__name__] = module
    try:
        exec(code, vars(module))
    except (Exception, SystemExit) as error:
        raise SettingsError(f"{file} failed as it was loaded: {describe_error(error)}.") from error
    finally:
        del sys.modules[module.__name__]
    return module


def _pick(role: str, file: str, name: str | None, names: dict[str, Any]) -> Any:
    def suits(thing: object) -> object:
        has_methods = all(callable(getattr(thing, method, None)) for method in methods)
        return node_option(thing) if role == "node" else has_methods

    methods = _METHODS.get(role, {})
    suitable = [key for key, thing in names.items() if suits(thing)]
    if name not in suitable:
        needs = " and ".join(f"{method}({takes})" for method, takes in methods.items())
        needs = needs or "the base class InitialNode, ItemNode or KnapsackNode"
        fault = f'{file} has no "{name}".' if name else f"Name the {role} after {file} and a colon."
        if name in names:
            fault = f"{name} in {file} is not a {role}: it must be a class with {needs}."
        elif not suitable:
            fault += f" It has no class with {needs}."
        if suitable:
            fault += f" Choose from: {', '.join(f'{file}:{key}' for key in suitable)}."
        raise SettingsError(fault)
    chosen = names[str(name)]
    try:
        return chosen() if isinstance(chosen, type) and role != "node" else chosen
    except Exception as error:
        raise SettingsError(
            f"{name}() failed: {describe_error(error)}. If it needs arguments, write "
            f"mine = {name}(...) in the file and give {file}:mine."
        ) from error
