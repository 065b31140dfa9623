"""The released import path of `augnet.problem.bound`."""

from augnet.problem.bound import Bound, lp_bound

__all__ = ["Bound", "lp_bound"]
