"""The released import path of `augnet.problem.core`."""

from augnet.problem.core import Core

__all__ = ["Core"]
