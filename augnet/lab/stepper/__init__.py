"""The stepper: a debugger that walks through one run, forward and back."""

from augnet.lab.stepper.stepper import Stepper

__all__ = ["Stepper"]
