"""Compile a function with Numba. Importing this module loads Numba."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from augnet.base.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])
SWITCHED_OFF = bool(vars(numba.config)["DISABLE_JIT"])  # by NUMBA_DISABLE_JIT=1


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache on disk wherever that is possible."""
    if SWITCHED_OFF:
        return _interpreted(function)
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    if Path(inspect.getfile(function)).is_file():
        compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a part of a kernel. It cannot allocate, which spares it all reference counting."""
    options: dict[str, Any] = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def _interpreted(function: Function) -> Function:
    @wraps(function)
    def run(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):  # compiled code lets integers wrap without a word
            return function(*arguments)

    return cast(Function, run)
