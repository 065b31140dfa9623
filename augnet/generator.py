"""The released import path of `augnet.problem.generator`."""

from augnet.problem.generator import generate

__all__ = ["generate"]
