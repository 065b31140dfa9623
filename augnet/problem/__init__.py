"""The problem, its examples and generator, and its proven optimum."""

from augnet.problem.problem import Problem, check_problem

__all__ = ["Problem", "check_problem"]
