"""Changes made by hand, each tied to a position in the run, as the page holds them."""

from collections.abc import Iterator
from typing import NamedTuple, Self

from augnet.errors import InputError, LimitError
from augnet.explain.labels import titles
from augnet.lab.session import limits
from augnet.lab.session.validation import Data, field, listed
from augnet.network.events import AlphaSet, Intervention, SignalSet, WeightSet
from augnet.search import TimedChange
from augnet.trace import Trace

# The nine functions of a pass, in order.
FUNCTIONS = [
    (node, function)
    for node in ("I", "items", "K")
    for function in ("input", "activation", "output")
]
BEFORE_OFFERS_ARE_READ = FUNCTIONS.index(("K", "input"))


class RunPosition(NamedTuple):
    """The moment in pass `t` of epoch `k` when `done` of the pass's nine functions have run.

    Unlike a count of events, it keeps its meaning when the problem or the method is edited.
    """

    k: int
    t: int = 1
    done: int = 0

    @classmethod
    def from_data(cls, data: Data) -> Self:
        """Return the position that a request or a change holds under "at"."""
        at = listed(data, "at", int)
        if len(at) != 3 or min(at[:2]) < 1 or not 0 <= at[2] < len(FUNCTIONS):
            raise InputError('The command lacks a proper "at".')
        return cls(*at)

    def steps(self, items: int) -> int:
        """Return how many functions of single nodes lie before this position in its pass."""
        return self.done + (items - 1) * min(max(self.done - 3, 0), 3)


class ManualChange(NamedTuple):
    """A new weight, signal or α, and the position at which it is set."""

    at: RunPosition
    event: Intervention

    @classmethod
    def from_data(cls, data: Data, items: int) -> Self:
        """Check one of a recipe's changes. It names an "edge", an "item", or neither for α."""
        at, value = RunPosition.from_data(data), field(data, "value", float)
        if "edge" in data:
            source, _, target = " ".join(listed(data, "edge", str)).partition(" ")
            return cls(at, SignalSet(source, target, value))
        if data.get("item") is None:
            return cls(at, AlphaSet(value))
        if not 0 <= field(data, "item", int) < items:
            raise InputError(f"A change names item {data['item']}, which is not there.")
        return cls(at, WeightSet(data["item"], value))

    @classmethod
    def from_timed(cls, change: TimedChange, items: int) -> Self:
        """Return the change at the first position that does not lie before its step."""
        positions = (RunPosition(change.k, change.t, done) for done in range(len(FUNCTIONS)))
        return cls(next(at for at in positions if at.steps(items) >= change.step), change.event)

    def to_data(self) -> Data:
        """Return the change as a recipe holds it."""
        match self.event:
            case WeightSet(item, weight):
                what: Data = {"value": weight, "item": item}
            case SignalSet(source, target, signal):
                what = {"value": signal, "edge": [source, target]}
            case AlphaSet(alpha):
                what = {"value": alpha}
        return {"at": list(self.at), **what}

    def timed(self, items: int) -> TimedChange:
        """Return the change as a search takes it."""
        return TimedChange(self.at.k, self.at.t, self.at.steps(items), self.event)


def changes_of(recipe: Data, items: int) -> tuple[ManualChange, ...]:
    """Check and return the changes of a recipe whose problem has that many items."""
    if len(given := listed(recipe, "changes", dict)) > limits.MAX_CHANGES:
        raise LimitError(f"The lab takes up to {limits.MAX_CHANGES:,} changes by hand.")
    return tuple(ManualChange.from_data(data, items) for data in given)


def positions_in(trace: Trace, k: int) -> Iterator[tuple[int, RunPosition]]:
    """Yield the phase of each node function of epoch `k`, with the position just before it."""
    epoch = trace.epoch(k)
    for index in range(epoch.first_phase, epoch.end_phase):
        phase = trace.phases[index]
        if (function := titles.actor(phase)) in FUNCTIONS:
            yield index, RunPosition(k, phase.t, FUNCTIONS.index(function))
