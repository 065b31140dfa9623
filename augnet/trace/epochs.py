"""Find the epochs of a trace, each with its packing and its place among the phases."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from augnet.learning import decisions
from augnet.learning.decisions import Decision
from augnet.network import events
from augnet.trace.phases import Header, Phase


@dataclass
class Epoch:
    """A finished epoch, and where it lies among the phases."""

    k: int
    run: int
    heuristic: str
    value: float
    best: float  # of the whole search so far
    improves: bool  # it beats every earlier epoch, and there is one
    feasible: bool
    by_hand: bool  # a weight or a signal was set in it, or just before
    weights: tuple[float, ...]  # those it ended with, before any learning
    packed: tuple[int, ...]
    first_phase: int  # its EpochStarted
    end_phase: int  # its EpochEnded
    last_phase: int  # the last decision taken after it
    decisions: list[Decision] = field(default_factory=list)
    is_greedy: bool = False  # it is the base heuristic, untouched

    @property
    def repeat(self) -> bool:
        """Whether it was discarded as a repeat."""
        return any(isinstance(decision, decisions.RepeatDiscarded) for decision in self.decisions)


def epochs_in(phases: Sequence[Phase], header: Header) -> list[Epoch]:
    """Return the finished epochs in order. The header tells of those that are left out."""
    epochs: list[Epoch] = []
    weights: list[float] = []
    heuristic, first, run, between, best = "", 0, 1, False, 0.0
    by_hand = follows_another = on_a_core = False
    for index, phase in enumerate(phases):
        by_hand |= header.graph_edited or isinstance(phase, events.WeightSet | events.SignalSet)
        if isinstance(phase, events.EpochStarted):
            heuristic, weights, first, between = phase.heuristic, list(phase.weights), index, False
            on_a_core = bool(phase.fixed)
            if context := header.contexts.get(phase.k):
                run, best, follows_another = context.run, context.best_value or 0, phase.k > 1
        elif isinstance(phase, events.WeightSet) and weights:
            weights[phase.item] = phase.weight
        elif isinstance(phase, events.EpochEnded):
            gain = phase.feasible and phase.value > best
            between, best = True, phase.value if gain else best
            outcome = phase.value, best, gain and follows_another, phase.feasible, by_hand
            facts = *outcome, tuple(weights), phase.packed, first, index, index
            is_greedy = phase.feasible and {*weights} == {1} and not (by_hand or on_a_core)
            is_greedy = is_greedy and not header.own_network
            epochs.append(Epoch(phase.k, run, heuristic, *facts, is_greedy=is_greedy))
            by_hand, follows_another = False, True
        elif isinstance(phase, Decision) and between:
            epochs[-1].decisions.append(phase)
            epochs[-1].last_phase = index
            run = phase.run if isinstance(phase, decisions.Restarted) else run
    return epochs
