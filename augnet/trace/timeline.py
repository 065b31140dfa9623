"""What a trace looks like from a distance: its passes and its epochs."""

from dataclasses import dataclass, field

from augnet.learning import decisions
from augnet.learning.decisions import Decision
from augnet.network import events
from augnet.trace import Trace

# The decisions that get a mark, with the mark and its name.
MARKS: dict[type[Decision], tuple[str, str]] = {
    decisions.Reinforced: ("▲", "reinforced"),
    decisions.Backtracked: ("◀", "backtracked"),
    decisions.AlphaRaised: ("α", "α raised"),
    decisions.StageTwo: ("②", "stage 2"),
    decisions.Restarted: ("↻", "restart"),
    decisions.Populated: ("◆", "new population"),
}


@dataclass
class Epoch:
    """A finished epoch. `last_phase` is that of the last decision taken after it."""

    k: int
    value: float
    best: float
    weights: tuple[float, ...]
    packed: tuple[int, ...]
    last_phase: int
    decisions: list[Decision] = field(default_factory=list)

    @property
    def repeat(self) -> bool:
        """Whether it was discarded as a repeat."""
        return any(isinstance(decision, decisions.RepeatDiscarded) for decision in self.decisions)

    @property
    def marks(self) -> list[tuple[str, str]]:
        """The mark and the name of each notable decision."""
        return [MARKS[type(decision)] for decision in self.decisions if type(decision) in MARKS]


def epochs_of(trace: Trace) -> list[Epoch]:
    """The finished epochs, in order."""
    epochs: list[Epoch] = []
    weights: tuple[float, ...] = ()
    between, best = False, 0.0
    for index, phase in enumerate(trace.phases):
        if isinstance(phase, events.EpochStarted):
            weights, between = phase.weights, False
        elif isinstance(phase, events.EpochEnded):
            between, best = True, max(best, phase.value if phase.feasible else 0)
            epochs.append(Epoch(phase.k, phase.value, best, weights, phase.packed, index))
        elif isinstance(phase, Decision) and between:
            epochs[-1].decisions.append(phase)
            epochs[-1].last_phase = index
    return epochs


def stops(trace: Trace, level: str) -> list[int]:
    """The phases at which a view of this level pauses.

    A pass stops at K's choice, the moment that shows G, the winner and the new RC together.
    """
    if level == "signal":
        return list(range(len(trace.phases)))
    ends = [epoch.last_phase for epoch in epochs_of(trace)]
    if level == "epoch":
        return ends
    choices = [i for i, p in enumerate(trace.phases) if isinstance(p, events.KnapsackActivation)]
    return sorted(choices + ends)
