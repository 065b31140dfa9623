"""Names for the array types used throughout."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def subsets(count: int) -> Integers:
    """A row of zeros and ones for each subset of `count` things."""
    return (np.arange(2**count, dtype=np.int64)[:, None] >> np.arange(count, dtype=np.int64)) & 1
