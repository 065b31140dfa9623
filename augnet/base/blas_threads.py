"""Keep NumPy's linear algebra on the calling thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

_limiting = threading.RLock()  # the limit is the whole process's, so only one may set and lift it


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """More gain nothing on small matrices, and spin for a while on the cores of other jobs."""
    with _limiting, _controller().limit(limits=1, user_api="blas"):
        yield


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]

    return ThreadpoolController()
