"""A compatibility alias of `augnet.problem.examples`, which keeps a released import working."""

from augnet.problem.examples import example

__all__ = ["example"]
