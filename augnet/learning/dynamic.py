"""The two-stage dynamic strategy of section 2.4.2: widen the search, then refocus it."""

from dataclasses import dataclass

from augnet.base.arrays import Floats
from augnet.learning.decisions import AlphaRaised, StageTwo
from augnet.learning.protocol import Context, Outcome
from augnet.learning.static import Static

STAGE_TWO_SHARE = 0.08  # the paper's last 8 of 100 epochs
GREATEST_ALPHA = 1e6  # far past the point where the order of the items is random


@dataclass
class Dynamic(Static):
    """Stage 1 raises α whenever backtracks pile up; stage 2 returns to the best weights."""

    alpha: float = 0.0001  # the paper does not state the first α
    backtrack_limit: int = 4
    growth: float = 3

    def start(self, context: Context) -> Floats:
        """Begin stage 1."""
        self.first_alpha = self.alpha
        self.backtracks = 0
        self.stage = 1
        self.stage_one_epochs = context.epochs - max(1, round(STAGE_TWO_SHARE * context.epochs))
        return super().start(context)

    def steer(self, outcome: Outcome) -> Floats:
        """As the static strategy does, until stage 1 has had its epochs."""
        if outcome.improved:
            self.backtracks = 0
        weights = super().steer(outcome)
        if self.stage == 1 and outcome.unique >= self.stage_one_epochs:
            return self.refocus()
        return weights

    def backtrack(self) -> Floats:
        """In stage 1, α ← 3α once more than 4 backtracks have passed at this α."""
        weights = super().backtrack()
        self.backtracks += 1
        widen = self.stage == 1 and self.backtracks > self.backtrack_limit
        if widen and self.alpha < GREATEST_ALPHA:
            self.context.report(AlphaRaised, self.alpha * self.growth, self.alpha, self.backtracks)
            self.alpha *= self.growth
            self.backtracks = 0
        return weights

    def refocus(self) -> Floats:
        """Begin stage 2."""
        self.stage, self.alpha, self.idle_epochs = 2, self.first_alpha, 0
        self.context.report(StageTwo, self.best_weights, self.alpha)
        return self.best_weights
