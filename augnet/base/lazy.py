"""Names that load on first use, and modules that answer to the path they were released under."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any


def loader(package: str, homes: Mapping[str, str]) -> Callable[[str], Any]:
    """A package's `__getattr__`, for its submodules and for names that live in other modules."""

    def load(name: str) -> Any:
        if name in homes:
            return getattr(import_module(f"augnet.{homes[name]}"), name)
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return load


class Moved:
    """In `sys.meta_path`, it makes importing an old path give the module at its new one."""

    def __init__(self, new_paths: Mapping[str, str]) -> None:
        self._new_paths = new_paths

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self._new_paths else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self._new_paths[module.__name__])
