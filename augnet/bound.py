"""A compatibility alias of `augnet.problem.bound`, which keeps a released import working."""

from augnet.problem.bound import Bound, lp_bound

__all__ = ["Bound", "lp_bound"]
