"""The rule `elite` (our extension): raise the weights of what the better packings hold."""

from dataclasses import dataclass

import numpy as np

from augnet.base.arrays import Floats
from augnet.learning.decisions import CentresMoved
from augnet.learning.noise import Noise
from augnet.learning.protocol import Context, Outcome

ROUND = 20  # the epochs between two moves of the centres
ELITE = 2  # how many of a round's packings count as its best
RATE = 0.1  # a centre moves by at most this share of the spread
DECAY = 0.01  # and gives back this share of its distance from 1, so that old lessons fade


@dataclass
class Elite(Noise):
    """Our smallest rule that learns. It is `Noise`, but each weight's centre μ moves.

    Parameters
    ----------
    spread : float, optional
        How far a weight may lie from its centre. The default is `usual_spread`.
    """

    @staticmethod
    def usual_spread(items: int) -> float:
        """Return 10/n, but at most 0.5."""
        return min(10 / items, 0.5)

    def start(self, context: Context) -> Floats:
        """Begin a run with ω = μ = 1."""
        self.round: list[Outcome] = []
        return super().start(context)

    def learn(self, outcome: Outcome) -> Floats:
        """Move the centres if a round is over, and draw the next weights around them."""
        self.round.append(outcome)
        if len(self.round) == ROUND:
            self.move_centres()
            self.round = []
        return super().learn(outcome)

    def move_centres(self) -> None:
        """Raise μᵢ if the round's best packings hold item i more often than all do, or lower it."""
        ranked = sorted(self.round, key=lambda outcome: -outcome.value)
        packings = np.array([outcome.packed for outcome in ranked])
        in_best, in_all = packings[:ELITE].mean(axis=0), packings.mean(axis=0)
        before, step = self.centres, RATE * (self.spread or 0)
        self.centres = before + step * (in_best - in_all) - DECAY * (before - 1)
        self.context.report(CentresMoved, self.centres, before, in_best, in_all, step, DECAY)
