"""The released import path of `augnet.problem.examples`."""

from augnet.problem.examples import example

__all__ = ["example"]
