"""The problem, its examples and generator, and its proven optimum."""

from augnet.problem.problem import Problem

__all__ = ["Problem"]
