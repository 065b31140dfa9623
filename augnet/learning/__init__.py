"""Learning rules: each turns the outcome of an epoch into the weights for the next."""

from augnet.learning.dynamic import Dynamic
from augnet.learning.evolve.rule import Evolve
from augnet.learning.protocol import Batch, BatchOutcome, Context, LearningRule, Outcome
from augnet.learning.static import Static

__all__ = [
    "Batch",
    "BatchOutcome",
    "Context",
    "Dynamic",
    "Evolve",
    "LearningRule",
    "Outcome",
    "Static",
]
