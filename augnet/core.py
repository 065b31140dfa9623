"""A compatibility alias of `augnet.problem.core`, which keeps a released import working."""

from augnet.problem.core import Core

__all__ = ["Core"]
