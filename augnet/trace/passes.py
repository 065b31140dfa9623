"""The record of one pass, and of an epoch as its passes.

An epoch follows from the problem, the heuristic, the reading and the weights. So its passes can be
read from a trace with `recorded_epoch`, or made afresh with `run_epoch`.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Self, cast

import numpy as np

from augnet.base import ties
from augnet.base.arrays import Flags
from augnet.base.event import Origin
from augnet.bound import lp_bound
from augnet.heuristics import BUILT_IN, Heuristic, HeuristicInfo, Knapsack, describe
from augnet.network import Action, KnapsackNode, events
from augnet.network.knapsack_probe import too_large
from augnet.problem import Problem
from augnet.trace.state import State
from augnet.trace.trace import Trace

Weights = tuple[float, ...]


@dataclass(frozen=True)
class Pass:
    """What the knapsack node saw and did in pass `t`. Items are counted from 0."""

    t: int
    action: Action
    item: int | None
    weights: Weights
    utilities: dict[int, float]  # G of every item that competed; empty in ST's refill
    misfits: frozenset[int]  # the items that could not go in for lack of room
    packed: frozenset[int]  # before the move
    room: tuple[float, ...]  # RC before the move
    value: float  # KV after the move
    removes: bool  # the heuristic starts full, and takes out the smallest G

    @classmethod
    def of(cls, state: State) -> Self | None:
        """Return the latest pass of a trace's state, or None if K has not chosen in this epoch."""
        if (choice := state.choice) is None:
            return None
        competing = _indices(~np.isnan(state.utilities))
        moved = set() if choice.item is None else {choice.item}
        return cls(
            choice.t,
            choice.action,
            choice.item,
            tuple(state.ran_with.tolist()),
            dict(zip(competing, state.utilities[competing].tolist(), strict=True)),
            frozenset(_indices(state.misfits)),
            frozenset(_indices(state.packed)) ^ moved,
            tuple(state.residual_before.tolist()),
            choice.value,
            state.heuristic.starts_full,
        )

    @property
    def candidates(self) -> dict[int, float]:
        """The G of each competing item that is not a misfit."""
        return {item: g for item, g in self.utilities.items() if item not in self.misfits}

    @property
    def ranking(self) -> list[int]:
        """All competing items, from the one that K would most like to move."""
        return ties.ranking(self.utilities, smallest=self.removes)

    @property
    def packed_after(self) -> frozenset[int]:
        """The items in the knapsack after the move."""
        return self.packed if self.item is None else self.packed ^ {self.item}

    def considered(self, reading: str) -> dict[int, float]:
        """Return the Gs among which K chooses. As printed, a misfit can win and end the epoch."""
        return self.utilities if reading == "printed" else self.candidates

    def leaders(self, reading: str) -> list[int]:
        """Return the items that tie for the best G. K chooses the first."""
        return ties.leaders(self.considered(reading), smallest=self.removes)


@dataclass(frozen=True)
class EpochPasses:
    """One whole epoch, pass by pass.

    `rule` is the heuristic itself. It is None where the epoch cannot be run again, because a trace
    only names a user's heuristic or node.
    """

    problem: Problem
    heuristic: HeuristicInfo
    reading: str
    k: int
    passes: tuple[Pass, ...]
    prices: tuple[float, ...]
    rule: Heuristic | None = field(compare=False)
    fixed: frozenset[int] = frozenset()  # the items outside the core
    by_hand: str = ""  # what was changed by hand, beyond the weights, as a clause
    own_nodes: bool = False  # a node class of the user's took part

    @property
    def packed(self) -> frozenset[int]:
        """The epoch's packing."""
        return self.passes[-1].packed_after

    @property
    def weights(self) -> Weights:
        """The weights that the epoch ended with."""
        return self.passes[-1].weights

    @property
    def value(self) -> float:
        """The packed value, KV."""
        return self.passes[-1].value

    @property
    def moves(self) -> list[tuple[Action, int]]:
        """What was done to which item, in order."""
        return [(one.action, one.item) for one in self.passes if one.item is not None]

    @property
    def chosen(self) -> list[int]:
        """The items that were moved for their G, in order."""
        return [one.item for one in self.passes if one.utilities and one.item is not None]

    def rerun(self, weights_in: Callable[[int], Weights], start: Pass | None) -> Iterator[Pass]:
        """Yield the passes from where `start` began to the end, each with `weights_in(t)`.

        They run on the knapsack node alone, which is much quicker than the whole network.
        """
        node, knapsack = self._node, self._node.knapsack
        node.begin_epoch()
        if start is not None:
            knapsack.reset(flags := np.isin(range(self.problem.n), list(start.packed)))
            inside, outside = (sorted({*_indices(f)} - self.fixed) for f in (flags, ~flags))
            node.open_items = inside if start.removes else outside
            node.removed_items = outside if start.removes else []
        packed = frozenset(_indices(np.array(knapsack.packed)))
        for t in count(1 if start is None else start.t):
            weights = weights_in(t)
            node.ifk = [value * w for value, w in zip(knapsack.values, weights, strict=True)]
            room, misfits = tuple(knapsack.residual_capacity), frozenset(too_large(node))
            node.activate()
            utilities = {item: float(utility) for item, utility in node.utilities.items()}
            seen = weights, utilities, misfits, packed, room
            made = Pass(t, node.action, node.item, *seen, knapsack.value, node.starts_full)
            yield made
            if node.epoch_over:
                return
            packed = made.packed_after

    @cached_property
    def _node(self) -> KnapsackNode:
        node = KnapsackNode(Knapsack(self.problem, np.array(self.prices)), self.reading, math.inf)
        node.heuristic = cast("Heuristic", self.rule)
        return node


def run_epoch(
    problem: Problem,
    heuristic: Heuristic,
    weights: Iterable[float],
    reading: str = "tables",
    *,
    k: int = 1,
    prices: Iterable[float] | None = None,
) -> EpochPasses:
    """Run one epoch on the knapsack node alone, and number it `k`.

    The `prices` are the LP's unless they are given. The node is not told the bound, so an epoch
    that adds items and leaves some out always ends on a pass in which nothing moves.
    """
    prices = tuple(lp_bound(problem).prices.tolist() if prices is None else prices)
    given = tuple(map(float, weights))
    epoch = EpochPasses(problem, describe(heuristic), reading, k, (), prices, heuristic)
    return replace(epoch, passes=tuple(epoch.rerun(lambda t: given, None)))


def recorded_epoch(trace: Trace, k: int, heuristic: Heuristic | None = None) -> EpochPasses:
    """Read epoch `k` from a trace. Give the `heuristic` if it is a user's own."""
    epoch, passes = trace.epoch(k), []
    by_hand = "the graph was changed by hand" if trace.header.graph_edited else ""
    state, weights = State(trace.header), epoch.weights
    for phase in trace.phases[epoch.first_phase : epoch.last_phase + 1]:
        if isinstance(phase, events.SignalSet):
            by_hand = f"a signal was changed by hand in epoch {epoch.k}"
        if isinstance(phase, events.EpochStarted | events.WeightSet | events.KnapsackActivation):
            state.apply(phase)
        if isinstance(phase, events.KnapsackInput):  # a weight set after this is too late
            weights = tuple(state.weights.tolist())
        elif isinstance(phase, events.KnapsackActivation) and (made := Pass.of(state)):
            passes.append(replace(made, weights=weights))
    if passes:  # a user's node may have changed the packing after its last choice
        before = frozenset(epoch.packed) ^ passes[-1].packed ^ passes[-1].packed_after
        passes[-1] = replace(passes[-1], packed=before, value=epoch.value)
    info, header = state.heuristic, trace.header
    if header.own_network:
        heuristic = None
    elif heuristic is None and info.origin != Origin.USER:
        heuristic = BUILT_IN.get(info.name)
    given = trace.problem, info, trace.settings.get("reading", "tables"), epoch.k, tuple(passes)
    fixed = frozenset(_indices(state.fixed))
    return EpochPasses(*given, header.prices, heuristic, fixed, by_hand, header.own_network)


def _indices(flags: Flags) -> list[int]:
    return np.flatnonzero(flags).tolist()
