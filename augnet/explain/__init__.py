"""All that is said about a run, as data. It is written once, here, and shown by every view."""

from augnet.explain.explanation import Explanation
from augnet.explain.learning import STOP_REASONS
from augnet.explain.standing import why
from augnet.explain.steps import explain

__all__ = ["STOP_REASONS", "Explanation", "explain", "why"]
