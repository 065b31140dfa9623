"""The state of the whole network, rebuilt from events alone."""

import copy
import math
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.base.event import Origin
from augnet.heuristics import HeuristicInfo
from augnet.learning import decisions
from augnet.network import Action, Control, events
from augnet.network.overrides import METHODS
from augnet.network.signals import item_name
from augnet.trace.phases import EpochContext, Header, OwnClass, Phase, Sweep


class Override(NamedTuple):
    """Why a step is not the paper's, with the name of its function and any stated formula."""

    function: str
    formula: str
    reason: str


class State:
    """Every signal and activation of the network just after some event.

    Parameters
    ----------
    header : Header
        The trace's header. The state is then that before any event.

    Attributes
    ----------
    k, t, run : int
        The epoch, the pass and the run.
    ifi, ofki : Control
        What the initial node read, and what the knapsack node sent it.
    ofi, ift, theta, oftk, ifk, ofkt : ndarray
        The paper's signals and activations, with one entry for each item.
    weights, ran_with : ndarray
        ω as it stands, and as the current epoch ran with it.
    utilities, misfits, packed : ndarray
        Each item's G (NaN if it does not compete), whether it is too large, and whether it is in.
    residual, value
        RCⱼ and KV.
    best_value, best_epoch, best_packed
        The best packing of the search so far.
    clock, wake : int
        The pass as the initial node counts it, and the OFI that it sent.
    own : dict
        The class of each of the paper's nodes that is a user's, by the node's name.
    rewired : frozenset of tuple
        The edges into the paper's nodes that have been cut or added.
    """

    ofi: Floats
    ifk: Floats
    ofkt: Floats

    def __init__(self, header: Header) -> None:
        self.header, self.problem = header, header.problem
        n = header.problem.n
        self.k = self.t = 0
        self.run = 1
        self.alpha: float | None = None
        self.own, self.rewired = header.own_nodes, frozenset[tuple[str, ...]]()
        self.heuristic = self.as_run(header.heuristics[0].name)
        self._items = {item_name(item): item for item in range(n)}

        self._put_signals_at_rest()
        # `ran_with` are this epoch's weights; after its end, `weights` are the next's.
        self.weights, self.weights_before, self.ran_with = np.ones((3, n))

        self.choice: events.KnapsackActivation | None = None  # K's latest, in this epoch
        self.utilities = np.full(n, math.nan)  # NaN for an item that does not compete
        self.misfits, self.fixed, self.packed = np.zeros((3, n), dtype=bool)
        self.moved_in_pass = np.zeros(n, dtype=np.int64)  # 0 if not moved in this epoch
        self.residual: Floats = header.problem.capacities
        self.residual_before: Floats = header.problem.capacities
        self.value: float = 0

        self.epoch_over = False
        self.decisions: tuple[decisions.Decision, ...] = ()  # taken since the epoch ended
        self.previous_packed = np.zeros(n, dtype=bool)  # the packing of the epoch before
        self.best_value: float | None = None
        self.best_epoch: int | None = None
        self.best_packed = np.zeros(n, dtype=bool)

    @property
    def moved(self) -> int | None:
        """The item that K has moved in this very pass."""
        choice = self.choice
        return choice.item if choice and choice.t == self.t and not self.epoch_over else None

    @property
    def is_changed(self) -> bool:
        """Whether any of the paper's nodes or edges is other than in the paper."""
        return bool(self.own or self.rewired)

    def override(self, node: str, step: str, edge: tuple[str, str] = ("", "")) -> Override | None:
        """Return why a node's step, such as "output", is not the paper's. It relies on `edge`."""
        methods, function = METHODS[step], METHODS[step][1]
        name, overrides = self.own.get(node) or ("", {})
        if overrides is None:
            reason = f"{node} is your {name}, and this trace does not say what that overrides."
            return Override(function, "", reason)
        if method := next((method for method in methods if method in overrides), None):
            function = step if method == step else function
            return Override(function, overrides[method], f"Your {name} overrides {method}.")
        if edge in self.rewired:
            return Override(function, "", f"The edge {' → '.join(edge)} is cut.")
        return None

    def as_run(self, name: str) -> HeuristicInfo:
        """Return the heuristic of this name, without its formula if K has a G of its own."""
        info = next(info for info in self.header.heuristics if info.name == name)
        if own := self.override("K", "utility"):
            formula = own.formula or HeuristicInfo.formula
            return replace(info, formula=formula, term="", origin=Origin.USER)
        return info

    def copy(self) -> Self:
        """Return a copy that later events do not touch."""
        twin = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                setattr(twin, name, value.copy())
        return twin

    def layer(self, kind: type[events.ItemEvent]) -> Floats:
        """Return the array that events of this kind write to: IFT, θT or OFTK."""
        if kind is events.ItemInput:
            return self.ift
        return self.theta if kind is events.ItemActivation else self.oftk

    def apply(self, phase: Phase) -> None:
        """Move on by one event, or by one sweep over the item layer."""
        if phase.k != self.k and (context := self.header.contexts.get(phase.k)):
            self._skip_to(phase.k, context)
        self.k, self.t = phase.k, phase.t
        match phase:
            case Sweep():
                self._set_items(phase.kind, phase.items, phase.changes)
            case events.ItemEvent(item, value):
                self._set_items(type(phase), range(item, item + 1), {item: value})
            case events.InitialInput(signal):
                self.ifi = signal
            case events.InitialActivation(new_t):
                self.clock = new_t
            case events.InitialOutput(signal):
                self.ofi[:] = self.wake = signal
            case events.KnapsackInput(signals):
                self.ifk[list(signals)] = list(signals.values())
            case events.KnapsackActivation():
                self._choose(phase)
            case events.KnapsackOutput(signal, feedback):
                self.ofki, self.ofkt[:] = signal, 0
                self.ofkt[list(feedback)] = list(feedback.values())
            case events.EpochStarted():
                self._start_epoch(phase)
            case events.EpochEnded(value, packed, feasible):  # a user's node may have the last word
                self.epoch_over, self.value, self.packed = True, value, self._flags(packed)
                if feasible and (self.best_value is None or value > self.best_value):
                    self.best_value, self.best_packed = value, self.packed.copy()
                    self.best_epoch = phase.k
            case events.GraphChanged(change, (*_, last)) if last in ("I", "K", *self._items):
                if phase.node_class and change != "moved":
                    self.own = self.own | {last: OwnClass(phase.node_class, phase.overrides)}
                    self.heuristic = self.as_run(self.heuristic.name)
                elif len(phase.nodes) == 2 and change != "written":
                    self.rewired ^= {phase.nodes}
            case events.NodeRan(node, "output") if node in self._items:
                self.oftk[self._items[node]] = events.number_in(phase.sent.get("K", "0"))
            case events.Intervention():
                self._intervene(phase)
            case decisions.Decision():
                self._decide(phase)
        for source, target in self.rewired:  # a cut edge carries nothing
            if source in ("I", "K") and target in self._items:
                (self.ofi if source == "I" else self.ofkt)[self._items[target]] = 0

    def _put_signals_at_rest(self) -> None:
        n = self.problem.n
        self.ifi, self.ofki = Control.NEXT_PASS, Control.NEXT_PASS
        self.ofi, self.ift, self.clock, self.wake = np.zeros(n), np.zeros(n), 0, 0.0
        self.theta, self.theta_before = np.ones(n), np.ones(n)
        self.oftk, self.ifk, self.ofkt = np.zeros(n), np.zeros(n), np.zeros(n)

    def _skip_to(self, k: int, context: EpochContext) -> None:
        """Stand as the search did before a replayed epoch, whatever the trace has shown so far."""
        self._put_signals_at_rest()
        self.ofki = Control.NEXT_EPOCH if k > 1 else Control.NEXT_PASS
        self.run, self.alpha, self.epoch_over = context.run, context.alpha, k > 1
        self.best_epoch, self.best_value = context.best_epoch, context.best_value
        if k != self.k + 1:
            self.weights_before = np.array(context.weights)
        self.weights, self.packed = np.array(context.weights), self._flags(context.previous_packed)
        self.best_packed = self._flags(context.best_packed)

    def _flags(self, items: tuple[int, ...]) -> Flags:
        return np.bincount(np.array(items, int), minlength=self.problem.n) > 0

    def _set_items(
        self, kind: type[events.ItemEvent], items: range, changes: dict[int, float]
    ) -> None:
        if kind is events.ItemActivation:
            self.theta_before[items.start : items.stop] = self.theta[items.start : items.stop]
        layer = self.layer(kind)
        for item, value in changes.items():
            layer[item] = value

    def _choose(self, choice: events.KnapsackActivation) -> None:
        self.choice, self.value = choice, choice.value
        for item, utility in choice.utilities.items():
            self.utilities[item] = math.nan if utility is None else utility
        for item, misfit in choice.misfits.items():
            self.misfits[item] = misfit
        self.residual_before, self.residual = self.residual, np.array(choice.residual)
        if choice.item is not None:
            self.packed[choice.item] = choice.action != Action.REMOVE
            self.moved_in_pass[choice.item] = choice.t
        for item in choice.also_moved:
            self.packed[item], self.moved_in_pass[item] = not self.packed[item], choice.t

    def _start_epoch(self, start: events.EpochStarted) -> None:
        self.heuristic = self.as_run(start.heuristic)
        self.weights, self.ran_with = np.array(start.weights), np.array(start.weights)
        self.previous_packed = self.packed.copy()
        self.fixed, self.packed = self._flags(start.fixed), self._flags(start.packed)
        self.utilities[:], self.misfits[:], self.moved_in_pass[:] = math.nan, False, 0
        self.residual = self.residual_before = np.array(start.residual)
        self.value, self.choice, self.epoch_over, self.decisions = start.value, None, False, ()

    def _intervene(self, change: events.Intervention) -> None:
        match change:
            case events.WeightSet(item, weight):
                self.weights_before = self.weights.copy()
                self.weights[item] = weight
                if not self.epoch_over:
                    self.ran_with[item] = weight
            case events.AlphaSet(alpha):
                self.alpha = alpha
            case events.SignalSet("K", "I", signal):
                self.ofki = Control(int(signal))
            case events.SignalSet(source, "K", signal):
                self.oftk[int(source[1:]) - 1] = signal
            case events.SignalSet(source, target, signal):
                (self.ofi if source == "I" else self.ofkt)[int(target[1:]) - 1] = signal

    def _decide(self, decision: decisions.Decision) -> None:
        self.decisions += (decision,)
        self.alpha = getattr(decision, "alpha", self.alpha)
        if isinstance(decision, decisions.WeightChange):
            self.weights_before, self.weights = self.weights, np.array(decision.weights)
        elif isinstance(decision, decisions.Restarted):
            self.run, self.alpha = decision.run, None
            self.weights_before, self.weights = self.weights, np.ones(self.problem.n)
