"""Import a package's names on first use, so that importing the package itself stays quick."""

from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def loader(package: str, homes: Mapping[str, str]) -> Callable[[str], Any]:
    """Return a module-level `__getattr__` for `package`.

    It imports the package's submodules, and each name in `homes` from the module that `homes`
    gives for it, relative to `augnet`.
    """

    def load(name: str) -> Any:
        if name in homes:
            return getattr(import_module(f"augnet.{homes[name]}"), name)
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return load
