"""The decisions a search and its learning rule take between epochs, as trace events."""

from dataclasses import dataclass
from enum import StrEnum

from augnet.base.event import Event
from augnet.base.number_format import apart, exact
from augnet.problem import Problem

Vector = tuple[float, ...]


class StopReason(StrEnum):
    """Why a run or a search ended."""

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
        """Whether no better packing can exist."""
        return self in (StopReason.BOUND, StopReason.ALL_PACKED)

    @property
    def text(self) -> str:
        """The reason in words."""
        return _STOP_TEXTS[self]

    def describe(self, problem: Problem, value: float, upper_bound: float) -> str:
        """Word the reason with the numbers of one search."""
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
    """Base of the learning decisions."""


@dataclass(frozen=True, slots=True)
class Improved(Decision):
    """Epoch `epoch` beat the best of its run. `previous` is None for a run's first."""

    epoch: int
    value: float
    previous: float | None


@dataclass(frozen=True, slots=True)
class RepeatDiscarded(Decision):
    """The packing is that of epoch `first_seen`, so this epoch does not count."""

    first_seen: int


@dataclass(frozen=True, slots=True)
class WeightChange(Decision):
    """Base of the decisions that leave ω at `weights`."""

    weights: Vector


@dataclass(frozen=True, slots=True)
class Reinforced(WeightChange):
    """The last change to ω paid, so it is repeated RF times over."""

    previous: Vector
    rf: float


@dataclass(frozen=True, slots=True)
class Backtracked(WeightChange):
    """BF epochs passed without improvement: back to the best weights."""

    bf: int


@dataclass(frozen=True, slots=True)
class WeightsUpdated(WeightChange):
    """The ordinary update. `draws` holds rᵢ, and is empty under the `printed` reading."""

    alpha: float
    error: float
    draws: Vector


@dataclass(frozen=True, slots=True)
class StageTwo(WeightChange):
    """The dynamic strategy returns to the best weights and the first α."""

    alpha: float


@dataclass(frozen=True, slots=True)
class AlphaRaised(Decision):
    """The dynamic strategy widens its search after too many backtracks."""

    alpha: float
    previous: float
    backtracks: int


@dataclass(frozen=True, slots=True)
class Populated(Decision):
    """A round begins, with a population of `niches` places on a core of `core` items."""

    niches: int
    core: int


@dataclass(frozen=True, slots=True)
class Bred(Decision):
    """Of a batch of `children`, `accepted` took a niche in the population."""

    children: int
    accepted: int


@dataclass(frozen=True, slots=True)
class Note(Decision):
    """A sentence from a learning rule of your own."""

    text: str


@dataclass(frozen=True, slots=True)
class Restarted(Decision):
    """The last run ended for `reason`, and run `run` begins afresh."""

    run: int
    heuristic: str
    reason: StopReason


@dataclass(frozen=True, slots=True)
class Stopped(Decision):
    """The search is over."""

    reason: StopReason
    value: float
