"""Type aliases for the NumPy arrays that are used throughout the package."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def subsets(count: int) -> Integers:
    """Return a row of zeros and ones for each subset of `count` things."""
    return (np.arange(2**count, dtype=np.int64)[:, None] >> np.arange(count, dtype=np.int64)) & 1
