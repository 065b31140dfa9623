"""All that is said about a run, as data. It is written once, here, and shown by every view.

Nothing here runs a search. A comparison or a weight map runs single epochs, with given weights.
"""

from augnet.explain.epoch_comparison import Comparison, compare
from augnet.explain.explanation import Explanation
from augnet.explain.steps.between_epochs import STOP_REASONS
from augnet.explain.steps.dispatch import explain
from augnet.explain.steps.knapsack_node import why

__all__ = ["STOP_REASONS", "Comparison", "Explanation", "compare", "explain", "why"]
