"""Read the nodes after each function and say what happened, as events."""

from collections.abc import Mapping
from itertools import filterfalse
from operator import attrgetter
from typing import TypeVar

from augnet.base.ties import winner
from augnet.heuristics import describe
from augnet.network import events
from augnet.network.graph import Network
from augnet.network.signals import Action, Control

Value = TypeVar("Value")
_RESULTS = {
    events.ItemInput: attrgetter("ift"),
    events.ItemActivation: attrgetter("state"),
    events.ItemOutput: attrgetter("oftk"),
}


class Probe:
    """An observer that makes events from a network's state, without changing it.

    Each method returns the event of the node function that has just run, stamped with `k` and `t`.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.k, self.t = 1, 0
        self._ifk: dict[int, float] = {}
        self._utilities: dict[int, float] = {}
        self._misfits: dict[int, bool] = {}
        self._rates: tuple[float, ...] = ()
        self._too_large: list[int] = []

    def initial_input(self) -> events.InitialInput:
        return events.InitialInput(Control(self.network.initial.ifi), k=self.k, t=self.t)

    def initial_activation(self) -> events.InitialActivation:
        node = self.network.initial
        return events.InitialActivation(int(node.t), int(node.k), k=self.k, t=self.t)

    def initial_output(self) -> events.InitialOutput:
        return events.InitialOutput(int(self.network.initial.ofi), k=self.k, t=self.t)

    def item_event(self, kind: type[events.ItemEvent], item: int) -> events.ItemEvent:
        return kind(item, float(_RESULTS[kind](self.network.items[item])), k=self.k, t=self.t)

    def layer(self, kind: type[events.ItemEvent]) -> list[float]:
        """Return the `value` of that kind of event for every item."""
        return list(map(float, map(_RESULTS[kind], self.network.items)))

    def knapsack_input(self) -> events.KnapsackInput:
        node = self.network.knapsack
        # The next function moves an item, so note now what G and the fit are judged on.
        knapsack = node.knapsack
        rates = getattr(node.heuristic, "rates", None)
        self._rates = tuple(map(float, rates(knapsack))) if rates else ()
        waiting = node.open_items
        if node.starts_full:
            waiting = [] if knapsack.overfull else node.removed_items
        self._too_large = list(filterfalse(knapsack.fits, waiting))

        before, self._ifk = self._ifk, dict(enumerate(map(float, node.ifk)))
        return events.KnapsackInput(_changes(before, self._ifk, 0.0), k=self.k, t=self.t)

    def knapsack_activation(self) -> events.KnapsackActivation:
        node = self.network.knapsack
        utilities = {item: float(utility) for item, utility in node.utilities.items()}
        misfits = dict.fromkeys(self._too_large, True)
        skipped_a_misfit = node.action == Action.ASSIGN and winner(utilities) in misfits
        event = events.KnapsackActivation(
            Action(node.action),
            None if node.item is None else int(node.item),
            _changes(self._utilities, utilities, None),
            _changes(self._misfits, misfits, False),
            self._rates,
            tuple(node.knapsack.residual_capacity),
            node.knapsack.value,
            skipped_a_misfit or node.action == Action.RESTORE,
            k=self.k,
            t=self.t,
        )
        self._utilities, self._misfits = utilities, misfits
        return event

    def knapsack_output(self) -> events.KnapsackOutput:
        node = self.network.knapsack
        feedback = {item: int(signal) for item, signal in enumerate(node.ofkt) if signal}
        return events.KnapsackOutput(Control(node.ofki), feedback, k=self.k, t=self.t)

    def epoch_started(self) -> events.EpochStarted:
        node = self.network.knapsack
        self._utilities, self._misfits = {}, {}
        return events.EpochStarted(
            describe(node.heuristic).name,
            tuple(self.network.weights.tolist()),
            tuple(item.item for item in self.network.items if not item.first_state),
            self._packed(),
            tuple(node.knapsack.residual_capacity),
            node.knapsack.value,
            k=self.k,
            t=0,
        )

    def epoch_ended(self) -> events.EpochEnded:
        knapsack = self.network.knapsack.knapsack
        feasible = not knapsack.overfull
        return events.EpochEnded(knapsack.value, self._packed(), feasible, k=self.k, t=self.t)

    def _packed(self) -> tuple[int, ...]:
        packed = self.network.knapsack.knapsack.packed
        return tuple(item for item, inside in enumerate(packed) if inside)


def _changes(
    before: Mapping[int, Value], after: Mapping[int, Value], absent: Value
) -> dict[int, Value]:
    changed = {item: new for item, new in after.items() if new != before.get(item, absent)}
    return changed | dict.fromkeys(sorted(before.keys() - after.keys()), absent)
