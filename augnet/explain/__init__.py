"""All that is said about a run, as data. It is written once, here, and shown by every view."""

from augnet.explain.comparison import Comparison, compare
from augnet.explain.explanation import Explanation
from augnet.explain.learning import STOP_REASONS
from augnet.explain.steps import explain
from augnet.explain.why_item import why

__all__ = ["STOP_REASONS", "Comparison", "Explanation", "compare", "explain", "why"]
