"""The fast engine: Numba kernels that give the same packing as the network for the same weights.

Importing this package loads Numba.
"""

from augnet.fast.engine import FastEngine, warm_up

__all__ = ["FastEngine", "warm_up"]
