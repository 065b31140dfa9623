"""The learning rules. Each turns the outcome of an epoch into the weights for the next.

To add one, write a class like that in `static.py`; `protocol.py` says what it needs. Pass it as
`strategy=`.
"""

from augnet.learning.dynamic import Dynamic
from augnet.learning.elite import Elite
from augnet.learning.evolve.rule import Evolve
from augnet.learning.noise import Noise
from augnet.learning.protocol import Batch, BatchOutcome, Context, LearningRule, Outcome
from augnet.learning.static import Static

__all__ = [
    "Batch",
    "BatchOutcome",
    "Context",
    "Dynamic",
    "Elite",
    "Evolve",
    "LearningRule",
    "Noise",
    "Outcome",
    "Static",
]
