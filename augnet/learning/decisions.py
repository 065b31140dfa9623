"""The decisions that a search and its learning rule take between epochs, as trace events."""

from dataclasses import dataclass
from enum import StrEnum

from augnet.base.event import Event
from augnet.base.number_format import apart, exact
from augnet.problem import Problem

Vector = tuple[float, ...]


class StopReason(StrEnum):
    """The reason why a run or a search ended.

    Attributes
    ----------
    EPOCHS : str
        All the epochs that were asked for have run.
    BOUND : str
        The next possible value would exceed the upper bound.
    ALL_PACKED : str
        Every item that can fit and has a value is packed.
    NOTHING_NEW : str
        Hundreds of epochs in a row repeated earlier packings.
    ATTEMPTS : str
        The run used up its 30 attempts for each epoch that was asked for.
    TIME_LIMIT : str
        The time limit was reached.
    INTERRUPTED : str
        The user interrupted the search.
    SIGNAL : str
        The signal to the initial node was set to 0 by hand or by a user's node.
    """

    EPOCHS = "epochs"
    BOUND = "bound"
    ALL_PACKED = "all-packed"
    NOTHING_NEW = "nothing-new"
    ATTEMPTS = "attempts"
    TIME_LIMIT = "time-limit"
    INTERRUPTED = "interrupted"
    SIGNAL = "signal"

    @property
    def proves_optimal(self) -> bool:
        """Whether this reason shows that no better packing can exist."""
        return self in (StopReason.BOUND, StopReason.ALL_PACKED)

    @property
    def text(self) -> str:
        """The reason in words, as a clause that can follow "because"."""
        return _STOP_TEXTS[self]

    def describe(self, problem: Problem, value: float, upper_bound: float) -> str:
        """Put the reason into words, with the numbers of one search.

        Parameters
        ----------
        problem : Problem
            The problem that was searched.
        value : float
            The best value that was found.
        upper_bound : float
            The upper bound UB.

        Returns
        -------
        str
            A clause that can follow "because". It explains a stop below the bound.

        Examples
        --------
        >>> StopReason.BOUND.describe(Problem([3, 2], [[3, 3]], [4]), 3, 3.67).split(", ")[:2]
        ['every packing is worth a whole number', 'and 4 would exceed the upper bound of 3.67']
        """
        if self != StopReason.BOUND:
            return self.text
        if value >= upper_bound:
            return "the value reached the upper bound, so it is optimal"
        step = problem.value_from_units(problem.value_grid.divisor)
        kind = "a whole number" if step == 1 else f"a multiple of {exact(step)}"
        return (
            f"every packing is worth {kind}, and {exact(value + step)} would exceed the upper "
            f"bound of {apart(upper_bound, value + step)[0]}, so {exact(value)} is optimal"
        )


_STOP_TEXTS = {
    StopReason.EPOCHS: "all the epochs asked for have run",
    StopReason.BOUND: "any better packing would exceed the upper bound, so the value is optimal",
    StopReason.ALL_PACKED: "every item that can fit and has a value is packed",
    StopReason.NOTHING_NEW: "no new packing turns up any more",
    StopReason.ATTEMPTS: "nearly every epoch repeated an earlier packing",
    StopReason.TIME_LIMIT: "the time limit was reached",
    StopReason.INTERRUPTED: "it was interrupted",
    StopReason.SIGNAL: "the initial node received a 0",
}


@dataclass(frozen=True, slots=True)
class Decision(Event):
    """The base class of the events between epochs."""


@dataclass(frozen=True, slots=True)
class Improved(Decision):
    """An epoch beat the best value of its run.

    Parameters
    ----------
    epoch : int
        The number k of that epoch.
    value : float
        Its value KV.
    previous : float
        The best value before it, or None for the first epoch of a run.
    """

    epoch: int
    value: float
    previous: float | None


@dataclass(frozen=True, slots=True)
class RepeatDiscarded(Decision):
    """The run has seen this packing before, so the epoch does not count.

    Parameters
    ----------
    first_seen : int
        The number k of the epoch that first made the packing.
    """

    first_seen: int


@dataclass(frozen=True, slots=True)
class WeightChange(Decision):
    """The base class of the decisions that change the weights.

    Parameters
    ----------
    weights : tuple of float
        The weights ω afterwards.
    """

    weights: Vector


@dataclass(frozen=True, slots=True)
class Reinforced(WeightChange):
    """The last change to the weights paid, so it is repeated RF times over.

    Parameters
    ----------
    weights : tuple of float
        The weights ω afterwards.
    previous : tuple of float
        The weights before the change that paid.
    rf : float
        The reinforcement factor RF.
    """

    previous: Vector
    rf: float


@dataclass(frozen=True, slots=True)
class Backtracked(WeightChange):
    """BF epochs passed without a gain, so the run returns to its best weights.

    Parameters
    ----------
    weights : tuple of float
        The best weights.
    bf : int
        The backtracking factor BF.
    """

    bf: int


@dataclass(frozen=True, slots=True)
class WeightsUpdated(WeightChange):
    """Every weight was moved by the ordinary update.

    Parameters
    ----------
    weights : tuple of float
        The weights ω afterwards.
    alpha : float
        The learning rate α.
    error : float
        The error ε, which is (UB − KV)/UB under `tables` and UB − KV under `printed`.
    draws : tuple of float
        The random number rᵢ of each item. It is empty under `printed`.
    """

    alpha: float
    error: float
    draws: Vector


@dataclass(frozen=True, slots=True)
class StageTwo(WeightChange):
    """The dynamic strategy returns to the best weights and the first α.

    Parameters
    ----------
    weights : tuple of float
        The best weights.
    alpha : float
        The first learning rate α.
    """

    alpha: float


@dataclass(frozen=True, slots=True)
class AlphaRaised(Decision):
    """The dynamic strategy widens its search after too many backtracks.

    Parameters
    ----------
    alpha, previous : float
        The learning rate α afterwards, and before.
    backtracks : int
        The number of backtracks at the previous α.
    """

    alpha: float
    previous: float
    backtracks: int


@dataclass(frozen=True, slots=True)
class WeightsDrawn(WeightChange):
    """The strategy `noise` or `elite` has drawn every weight afresh, as ωᵢ = μᵢ + s·rᵢ.

    Parameters
    ----------
    weights : tuple of float
        The weights ω afterwards.
    centres : tuple of float
        The centre μᵢ of each weight, which under `noise` is 1.
    spread : float
        The spread s.
    draws : tuple of float
        The random number rᵢ of each item.
    """

    centres: Vector
    spread: float
    draws: Vector


@dataclass(frozen=True, slots=True)
class CentresMoved(Decision):
    """The `elite` strategy has ended a round, and moved the centres toward the best packings.

    Parameters
    ----------
    centres, previous : tuple of float
        The centres μ afterwards, and before.
    elite : int
        How many of the run's best packings make up the elite.
    in_elite, in_round : tuple of float
        For each item, the share of the elite that holds it, and the share of the round's packings.
    step : float
        The factor on the difference of those shares.
    decay : float
        The share of its distance from 1 that a centre gives back.
    """

    centres: Vector
    previous: Vector
    elite: int
    in_elite: Vector
    in_round: Vector
    step: float
    decay: float


@dataclass(frozen=True, slots=True)
class Populated(Decision):
    """The `evolve` strategy begins a round with a new population.

    Parameters
    ----------
    niches : int
        The number of places in the population.
    core : int
        The number of free items.
    """

    niches: int
    core: int


@dataclass(frozen=True, slots=True)
class Bred(Decision):
    """The `evolve` strategy has tried a batch of weight vectors.

    Parameters
    ----------
    children : int
        The number of epochs in the batch.
    accepted : int
        The number of their packings that took a place in the population.
    """

    children: int
    accepted: int


@dataclass(frozen=True, slots=True)
class Note(Decision):
    """A learning rule of your own has something to say.

    Parameters
    ----------
    text : str
        The sentence.
    """

    text: str


@dataclass(frozen=True, slots=True)
class Restarted(Decision):
    """One run has ended, and the next begins afresh.

    Parameters
    ----------
    run : int
        The number of the run that begins.
    heuristic : str
        The name of its heuristic.
    reason : StopReason
        Why the last run ended.
    """

    run: int
    heuristic: str
    reason: StopReason


@dataclass(frozen=True, slots=True)
class Stopped(Decision):
    """The search is over.

    Parameters
    ----------
    reason : StopReason
        Why it ended.
    value : float
        The best value that it found.
    """

    reason: StopReason
    value: float
