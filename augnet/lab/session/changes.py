"""Changes made by hand, as the page and its links hold them."""

import math
from typing import NamedTuple, Self

from augnet.base.typed_data import Data, entry
from augnet.errors import InputError, LimitError
from augnet.explain.labels import titles
from augnet.lab.session import limits
from augnet.network.events import AlphaSet, Intervention, SignalSet, WeightSet
from augnet.search import TimedChange

FUNCTIONS = list(titles.FUNCTIONS.values())  # the nine of a pass, in order
BEFORE_OFFERS_ARE_READ = FUNCTIONS.index(("K", "input"))


class RunPosition(NamedTuple):
    """The moment in pass `t` of epoch `k` when `done` of the pass's nine functions have run.

    Unlike the step of a `TimedChange`, it keeps its meaning when an item is added or removed.
    """

    k: int
    t: int = 1
    done: int = 0

    @classmethod
    def from_data(cls, at: list[int]) -> Self:
        """Check the position that a request or a change holds."""
        if len(at) != 3 or min(at[:2]) < 1 or not 0 <= at[2] < len(FUNCTIONS):
            raise InputError('"at" is no position in a run.')
        return cls(*at)

    @classmethod
    def of(cls, change: TimedChange, items: int) -> Self:
        """Return the first position that does not lie before a change."""
        positions = (cls(change.k, change.t, done) for done in range(len(FUNCTIONS)))
        return next(at for at in positions if at.timed(change.event, items).step >= change.step)

    def timed(self, event: Intervention, items: int) -> TimedChange:
        """Return a change at this position, in a problem of that many items."""
        step = self.done + (items - 1) * min(max(self.done - 3, 0), 3)
        return TimedChange(self.k, self.t, step, event)


def changes_of(recipe: Data, items: int) -> list[TimedChange]:
    """Check and return the changes of a recipe whose problem has that many items."""
    if len(given := entry(recipe, "changes", list[Data])) > limits.MAX_CHANGES:
        raise LimitError(f"The lab takes up to {limits.MAX_CHANGES:,} changes by hand.")
    return [
        RunPosition.from_data(entry(data, "at", list[int])).timed(_event(data, items), items)
        for data in given
    ]


def change_data(change: TimedChange, items: int) -> Data:
    """Return a change as a recipe holds it. It names an "edge", an "item", or neither for α."""
    match change.event:
        case WeightSet(item, weight):
            what: Data = {"value": weight, "item": item}
        case SignalSet(source, target, signal):
            what = {"value": signal, "edge": [source, target]}
        case AlphaSet(alpha):
            what = {"value": alpha}
    return {"at": list(RunPosition.of(change, items)), **what}


def _event(data: Data, items: int) -> Intervention:
    if math.isinf(value := float(entry(data, "value", float))):
        raise InputError("A change must set a finite number.")
    if "edge" in data:
        source, _, target = " ".join(entry(data, "edge", list[str])).partition(" ")
        return SignalSet(source, target, value)
    if data.get("item") is None:
        return AlphaSet(value)
    if not 0 <= entry(data, "item", int) < items:
        raise InputError(f"A change names item {data['item']}, which is not there.")
    return WeightSet(data["item"], value)
