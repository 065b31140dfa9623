"""The problem, and what can be known of it without a search."""

from augnet.problem.problem import Problem

__all__ = ["Problem"]
