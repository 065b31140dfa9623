"""The static strategy of section 2.4.1: one α throughout, with reinforcement and backtracking."""

from dataclasses import dataclass, field

import numpy as np

from augnet.base.arrays import Floats
from augnet.learning.decisions import Backtracked, Reinforced, WeightsUpdated
from augnet.learning.protocol import Context, Outcome
from augnet.problem import Problem

LEAST_WEIGHT = 1e-6
GREATEST_WEIGHT = 1e100  # only an absurd α gets here; it keeps G finite
TYPICAL_VALUE = 750  # the mean cᵢ in the paper's data


def scaled_values(problem: Problem) -> Floats:
    """Return c̃ᵢ = 750·cᵢ / mean(c), which is about cᵢ on the paper's data, in any currency."""
    return TYPICAL_VALUE * problem.values / (problem.values.mean() or 1.0)


@dataclass
class Static:
    """The paper's static strategy, which keeps one learning rate for the whole run.

    The paper names α, RF and BF. The formulas for the last two are our reading.

    Parameters
    ----------
    alpha : float, default 0.001
        The learning rate α.
    rf : float, default 3
        The reinforcement factor RF: how many times over a change that paid is repeated.
        0 turns reinforcement off.
    bf : int, default 10
        The backtracking factor BF: the epochs without a gain before ω returns to the best weights.
        0 turns backtracking off.
    error : {"on", "off"}, default "on"
        With "off", ε stays that of the run's first epoch, so no later KV sets the length of a step.

    Examples
    --------
    >>> import augnet
    >>> augnet.solve(augnet.example("first"), strategy=Static(alpha=0.01), engine="network").value
    80
    """

    alpha: float = 0.001
    rf: float = 3
    bf: int = 10
    error: str = field(default="on", kw_only=True)

    def start(self, context: Context) -> Floats:
        """Begin a run with ω = 1."""
        self.context = context
        self.scaled_values = scaled_values(context.problem)
        self.best_weights = self.previous_weights = np.ones(context.problem.n)
        self.idle_epochs = 0
        self.value: float | None = None  # the KV that the error is taken from
        return self.best_weights

    def learn(self, outcome: Outcome) -> Floats:
        """Reinforce after a gain, backtrack after BF epochs without one, and always update."""
        return self.update(self.steer(outcome), outcome.value)

    def steer(self, outcome: Outcome) -> Floats:
        """Return the weights that the update starts from: reinforced, the best, or as they are."""
        if outcome.improved:
            self.best_weights, self.idle_epochs = outcome.weights, 0
            reinforces = self.rf and outcome.unique > 1
            return self.reinforce(outcome.weights) if reinforces else outcome.weights
        self.idle_epochs += 1
        return self.backtrack() if 0 < self.bf <= self.idle_epochs else outcome.weights

    def reinforce(self, weights: Floats) -> Floats:
        """Return ω + RF·(ω − ω_prev), which repeats the last change RF times over."""
        weights = bounded(weights + self.rf * (weights - self.previous_weights))
        self.context.report(Reinforced, weights, self.previous_weights, self.rf)
        return weights

    def backtrack(self) -> Floats:
        """Return the best weights of this run, and so give up the changes since the last gain."""
        self.idle_epochs = 0
        self.context.report(Backtracked, self.best_weights, self.bf)
        return self.best_weights

    def update(self, weights: Floats, value: float) -> Floats:
        """Move every weight in proportion to the error ε, but none below 10⁻⁶.

        - `printed`: ωᵢ += α·cᵢ·ε, with ε = UB − KV.
        - `tables`: ωᵢ += α·c̃ᵢ·ε·rᵢ, with ε = (UB − KV)/UB and rᵢ uniform on (−1, 1).
        """
        context = self.context
        self.previous_weights = weights
        if self.error == "on" or self.value is None:
            self.value = value
        error = abs(context.bound.value - self.value)
        if context.reading == "printed":
            draws = np.empty(0)
            change = self.alpha * error * context.problem.values
        else:
            error /= max(abs(context.bound.value), abs(self.value)) or 1.0
            draws = context.rng.uniform(-1, 1, len(weights))
            change = self.alpha * error * self.scaled_values * draws
        weights = bounded(weights + change)
        context.report(WeightsUpdated, weights, self.alpha, error, draws)
        return weights


def bounded(weights: Floats) -> Floats:
    """Return the weights, with none below 10⁻⁶ or above 10¹⁰⁰."""
    return np.minimum(np.maximum(weights, LEAST_WEIGHT), GREATEST_WEIGHT)
