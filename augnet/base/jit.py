"""Compile a function with Numba. Importing this module loads Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache on disk wherever that is possible."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    # Numba would cache beside the source. pip leaves such files behind when it uninstalls, and the
    # leftover folder then shadows the next editable install.
    config: Any = numba.config
    chosen = config.CACHE_DIR
    config.CACHE_DIR = chosen or str(user_cache_path("augnet") / "kernels")
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the install nor the user's cache folder can be written
        return cast(Function, numba.njit(**options)(function))
    finally:
        config.CACHE_DIR = chosen


def helper(function: Function) -> Function:
    """Compile a part of a kernel. It cannot allocate, which spares it all reference counting."""
    options: dict[str, Any] = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))
