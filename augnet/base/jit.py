"""Decorators that compile functions with Numba, and keep the result in Numba's disk cache.

Importing this module loads Numba. Where Numba is missing, as in a browser, or is switched off, the
functions run as plain Python.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from augnet.base import kernel_cache

try:
    import numba
except ImportError:
    INSTALLED = False
else:
    INSTALLED = True

Function = TypeVar("Function", bound=Callable[..., Any])
SWITCHED_OFF = not INSTALLED or bool(vars(numba.config)["DISABLE_JIT"])  # by NUMBA_DISABLE_JIT=1


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, on its first use. It runs without the GIL."""
    if SWITCHED_OFF:
        # Compiled code lets integers wrap and divides by zero without a warning.
        return np.errstate(all="ignore")(function)
    uncached = numba.njit(nogil=True, error_model="numpy")(function)
    try:
        compiled = _with_cache(function)
    except (OSError, RuntimeError):  # RuntimeError is Numba's, when it has nowhere to write
        return cast(Function, uncached)
    signatures = 0

    @wraps(function)
    def run(*arguments: Any) -> Any:
        nonlocal compiled, signatures
        try:
            result = compiled(*arguments)
        except OSError:  # Numba could not read or write the cache, so the kernel has not run yet
            compiled = uncached
            return compiled(*arguments)
        if len(compiled.overloads) > signatures and compiled is not uncached:
            signatures = len(compiled.overloads)
            with suppress(OSError):
                kernel_cache.write_checksum(Path(compiled.stats.cache_path))
        return result

    return cast(Function, run)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It is inlined into them."""
    if SWITCHED_OFF:
        return function
    return cast(Function, numba.njit(error_model="numpy", forceinline=True)(function))


def _with_cache(function: Callable[..., Any]) -> Any:
    """Return a Numba dispatcher whose cache is in our folder and holds no damaged file."""
    folder = kernel_cache.folder(f"{function.__module__.rpartition('.')[2]}.{function.__name__}")
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)  # Numba reads it as it decorates
    try:
        compiled: Any = numba.njit(nogil=True, error_model="numpy", cache=True)(function)
    finally:
        config.CACHE_DIR = usual
    chosen = Path(compiled.stats.cache_path)
    if not chosen.is_relative_to(folder):  # Numba fell back on a place where kernels can go stale
        raise PermissionError(f"{folder} cannot be written")
    kernel_cache.discard_if_damaged(chosen)
    return compiled
