"""The control `noise` (our extension): it bends the values at random, and remembers nothing."""

from dataclasses import dataclass

import numpy as np

from augnet.base.arrays import Floats
from augnet.learning.decisions import WeightsDrawn
from augnet.learning.protocol import Context, Outcome
from augnet.learning.static import bounded


@dataclass
class Noise:
    """Our control, which draws every epoch's weights afresh. A rule that learns should beat it.

    Parameters
    ----------
    spread : float, optional
        How far a weight may lie from 1. The default is 8/n, and at most 0.5.
    """

    spread: float | None = None
    SPREAD_TIMES_N = 8  # the more items there are, the less it takes to change their order

    def start(self, context: Context) -> Floats:
        """Begin a run with ω = 1."""
        self.context, self.centres = context, np.ones(context.problem.n)
        usual = min(self.SPREAD_TIMES_N / context.problem.n, 0.5)
        self.s = usual if self.spread is None else self.spread
        return self.centres

    def learn(self, outcome: Outcome) -> Floats:
        """Ignore the outcome, and draw ωᵢ = μᵢ + s·rᵢ, with μᵢ = 1 and rᵢ uniform on (−1, 1)."""
        draws = self.context.rng.uniform(-1, 1, len(self.centres))
        weights = bounded(self.centres + self.s * draws)
        self.context.report(WeightsDrawn, weights, self.centres, self.s, draws)
        return weights
