"""Keep NumPy's linear algebra on the calling thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from typing import Any

_LOCK = threading.RLock()  # the limit is the whole process's, so only one may set and lift it


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS to one thread within the block.

    More threads gain nothing on small matrices, and they spin on the cores of other jobs.
    """
    controller = _controller()
    with _LOCK, controller.limit(limits=1, user_api="blas") if controller else nullcontext():
        yield


@cache  # finding the libraries takes milliseconds
def _controller() -> Any:
    try:
        from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]
    except ImportError:  # a browser has neither this library nor threads
        return None
    return ThreadpoolController()
