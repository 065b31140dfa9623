"""The stepper: a debugger that walks through one run, forward and back."""
