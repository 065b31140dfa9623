"""Compiled kernels on disk. Whatever is wrong with one, it is compiled again.

Numba's own cache looks only at a kernel's own file, trusts the machine code it finds, and raises
when it cannot write. It also writes beside the source, where pip leaves it behind.

Importing this module does not load Numba.
"""

import hashlib
import inspect
import os
import pickle
import re
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from augnet.base.atomic_files import write_bytes

_PACKAGE = Path(__file__).parent.parent
_COMPILES = re.compile(rb"^\s*(?:from|import) (?:numba|augnet\.base\b.*\bjit)\b", re.MULTILINE)
_IMPORTS = re.compile(rb"^from augnet\.([\w.]+) import (\([^)]*|.*)", re.MULTILINE)
_NUMBA_SETTINGS = ("OPT", "BOUNDSCHECK", "DEBUGINFO_DEFAULT")
_UNUSED_SECONDS = 30 * 24 * 3600
_CHECKSUM_BYTES = 32


def holds(name: str) -> bool:
    """A quick guess at whether a kernel, such as "gradient.epoch", need not be compiled."""
    with suppress(OSError):
        return any(_folder().glob(f"{name}-*.kernel"))
    return False


class KernelCache:
    """Stands in for a Numba dispatcher's cache: a file for each signature, with a checksum."""

    def __init__(self, function: Callable[..., Any]) -> None:
        file = Path(inspect.getfile(function))
        self._name, self._source = f"{file.stem}.{function.__name__}", file.read_bytes()
        self._line = function.__code__.co_firstlineno
        self.cache_path = _folder()

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled kernel, or None if there is no sound one."""
        from numba.core.compiler import CompileResult
        from numba.core.runtime.nrt import rtsys

        with suppress(Exception):
            # Machine code needs only the runtime; `context.refresh()` loads the whole compiler.
            rtsys.initialize(context)
            stored = self._path(signature, context.codegen()).read_bytes()
            checksum, data = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(data).digest():
                with suppress(OSError):
                    os.utime(self.cache_path)  # it is in use
                return CompileResult._rebuild(context, *pickle.loads(data))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a kernel, if the disk will have it."""
        from numba.core import serialize

        with suppress(Exception):
            if not compiled.library.has_dynamic_globals:  # addresses that hold in one process only
                self._drop_unused_builds()
                data = serialize.dumps(compiled._reduce())
                self.cache_path.mkdir(parents=True, exist_ok=True)
                path = self._path(signature, compiled.codegen)
                path.unlink(missing_ok=True)
                write_bytes(path, hashlib.sha256(data).digest() + data)

    def flush(self) -> None:
        """Numba calls this to recompile. Nothing is due: changed code has another file."""

    def _path(self, signature: Any, codegen: Any) -> Path:
        key = f"{self._line}{signature}{codegen.magic_tuple()}{_tools()}".encode() + self._source
        return self.cache_path / f"{self._name}-{hashlib.sha256(key).hexdigest()[:20]}.kernel"

    def _drop_unused_builds(self) -> None:
        for folder in self.cache_path.parent.glob("augnet-" + "[0-9a-f]" * 16):
            with suppress(OSError):
                if folder.stat().st_mtime < time.time() - _UNUSED_SECONDS:
                    shutil.rmtree(folder)


def _folder() -> Path:
    home = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("augnet") / "kernels"
    return Path(home) / f"augnet-{sources_digest(_PACKAGE)}"


def _tools() -> list[object]:
    import llvmlite
    import numba
    import numpy as np

    versions = [sys.version, numba.__version__, llvmlite.__version__, np.__version__]
    return [*versions, *(getattr(numba.config, name, None) for name in _NUMBA_SETTINGS)]


@cache
def sources_digest(package: Path) -> str:
    """Of every file that has to do with Numba, and of the files that those import from."""
    sources = {path: path.read_bytes() for path in package.rglob("*.py") if path.is_file()}
    wanted = {path for path, text in sources.items() if _COMPILES.search(text)}
    for path in list(wanted):
        for module, names in _IMPORTS.findall(sources[path]):
            place = package.joinpath(*module.decode().split("."))
            inner = [place / f"{name}.py" for name in re.findall(r"\w+", names.decode("latin-1"))]
            wanted |= sources.keys() & {place.with_suffix(".py"), place / "__init__.py", *inner}
    return hashlib.sha256(b"\0".join(sources[path] for path in sorted(wanted))).hexdigest()[:16]
