"""The rule `elite` (our extension): raise the weights of what the better packings hold."""

import math

import numpy as np

from augnet.base.arrays import Floats
from augnet.learning.decisions import CentresMoved
from augnet.learning.noise import Noise
from augnet.learning.protocol import Context, Outcome

ROUND = 20  # the epochs between two moves of the centres
ELITE_SHARE, MOST_ELITE = 0.1, 40  # the elite is the best tenth of a run's packings, 40 at most
RATE = 0.4  # a centre moves by at most this share of the spread
DECAY = 0.04  # and gives back this share of its distance from 1, so that old lessons fade


class Elite(Noise):
    """Our smallest rule that learns. It is `Noise`, but each weight's centre μ moves.

    Parameters
    ----------
    spread : float, optional
        How far a weight may lie from its centre. The default is 12/n, and at most 0.5.
    """

    SPREAD_TIMES_N = 12

    def start(self, context: Context) -> Floats:
        """Begin a run with ω = μ = 1."""
        self.round: list[Outcome] = []
        self.best: list[Outcome] = []
        return super().start(context)

    def learn(self, outcome: Outcome) -> Floats:
        """Move the centres if a round is over, and draw the next weights around them."""
        self.round.append(outcome)
        if len(self.round) == ROUND:
            self.best += [epoch for epoch in self.round if not epoch.repeat]
            self.best = sorted(self.best, key=lambda epoch: -epoch.value)[:MOST_ELITE]
            self.move_centres(elite=self.best[: math.ceil(ELITE_SHARE * outcome.unique)])
            self.round = []
        return super().learn(outcome)

    def move_centres(self, elite: list[Outcome]) -> None:
        """Raise μᵢ if the elite holds item i more often than this round did, and else lower it."""
        in_elite = np.mean([epoch.packed for epoch in elite], axis=0)
        in_round = np.mean([epoch.packed for epoch in self.round], axis=0)
        before, step = self.centres, RATE * self.s
        self.centres = before + step * (in_elite - in_round) - DECAY * (before - 1)
        shares = len(elite), in_elite, in_round
        self.context.report(CentresMoved, self.centres, before, *shares, step, DECAY)
