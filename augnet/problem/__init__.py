"""The problem, and what can be known of it without a search: its bound and its optimum."""

from augnet.problem.problem import Problem

__all__ = ["Problem"]
