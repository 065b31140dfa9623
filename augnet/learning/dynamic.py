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
    """The paper's dynamic strategy, in two stages.

    Stage 1 raises α whenever backtracks pile up. Stage 2, the last 8% of the epochs, returns to the
    best weights and the first α.

    Parameters
    ----------
    alpha : float, default 0.0001
        The first learning rate α. The paper does not state it.
    rf : float, default 3
        The reinforcement factor RF, as in `Static`.
    bf : int, default 10
        The backtracking factor BF, as in `Static`.
    backtrack_limit : int, default 4
        The backtracks without a gain that are allowed at one α.
    growth : float, default 3
        The factor by which α then grows.
    error : {"on", "off"}, default "on"
        Whether ε follows each epoch's KV, as in `Static`.
    """

    alpha: float = 0.0001
    backtrack_limit: int = 4
    growth: float = 3

    def start(self, context: Context) -> Floats:
        """Begin a run in stage 1."""
        self.first_alpha = self.alpha
        self.backtracks = 0
        self.stage = 1
        self.stage_one_epochs = context.epochs - max(1, round(STAGE_TWO_SHARE * context.epochs))
        return super().start(context)

    def steer(self, outcome: Outcome) -> Floats:
        """Steer as the static strategy does, and begin stage 2 when its time has come."""
        if outcome.improved:
            self.backtracks = 0
        weights = super().steer(outcome)
        if self.stage == 1 and outcome.unique >= self.stage_one_epochs:
            return self.refocus()
        return weights

    def backtrack(self) -> Floats:
        """Backtrack, and in stage 1 set α ← 3α after more than 4 backtracks at this α."""
        weights = super().backtrack()
        self.backtracks += 1
        widen = self.stage == 1 and self.backtracks > self.backtrack_limit
        if widen and self.alpha < GREATEST_ALPHA:
            self.context.report(AlphaRaised, self.alpha * self.growth, self.alpha, self.backtracks)
            self.alpha *= self.growth
            self.backtracks = 0
        return weights

    def refocus(self) -> Floats:
        """Begin stage 2: return the best weights of this run, and go back to the first α."""
        self.stage, self.alpha, self.idle_epochs = 2, self.first_alpha, 0
        self.context.report(StageTwo, self.best_weights, self.alpha)
        return self.best_weights
