"""A compatibility alias of `augnet.problem.generator`, which keeps a released import working."""

from augnet.problem.generator import generate

__all__ = ["generate"]
