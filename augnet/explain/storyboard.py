"""Lay a trace out for the views: the stops of each level, and what each stop shows."""

from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

from augnet.base import choices
from augnet.base.argument_checks import check_choice
from augnet.base.number_format import counted, exact, rounded
from augnet.explain.epoch_comparison import Comparison, compare
from augnet.explain.explanation import Explanation, join_names
from augnet.explain.labels import titles
from augnet.explain.steps.dispatch import explain, focus, item_function
from augnet.explain.steps.knapsack_node import one_input
from augnet.explain.verdict import Proof, Verdict, optimum_of, verdict_of
from augnet.learning import decisions
from augnet.network import events
from augnet.problem.optimum import Optimum
from augnet.search import SearchRecord
from augnet.trace import State, Sweep, Trace
from augnet.trace.epochs import Epoch


@dataclass(frozen=True)
class EpochGroup:
    """One epoch, or several repeats in a row folded into one."""

    epochs: tuple[Epoch, ...]

    @property
    def last(self) -> Epoch:
        """The epoch that stands for the group."""
        return self.epochs[-1]

    @property
    def span(self) -> str:
        """The epochs' numbers, such as "4" or "2–11"."""
        return "–".join(dict.fromkeys(str(epoch.k) for epoch in (self.epochs[0], self.last)))


def folds(epoch: Epoch) -> bool:
    """Return whether an epoch is a repeat to fold away. One that was changed by hand is not."""
    return epoch.repeat and not epoch.by_hand


class Stop(NamedTuple):
    """Where a view pauses: `kind` is signal, pass, epoch, repeats (several, folded) or result.

    `phase` is the phase whose state is shown. For the last three that is an epoch's end, before any
    learning; for the result it is the end of the best epoch.
    """

    kind: str
    phase: int
    chapter: EpochGroup | None = None


@dataclass(frozen=True)
class Moment:
    """What one frame says. Draw its edges with `state.ran_with`, which belongs to its epoch."""

    stop: Stop
    position: str  # "epoch 4 · pass 3"
    headline: str
    state: State
    steps: tuple[tuple[str, Explanation], ...]  # worked formulas, each under a short heading
    comparison: Comparison | None = None
    next_weights: tuple[float, ...] | None = None  # what learning made of them, to show as changes


class Story:
    """A trace laid out as stops and frames. `prove` says how long to look for the optimum."""

    def __init__(
        self, trace: Trace, prove: Proof = True, record: SearchRecord | None = None
    ) -> None:
        self.trace, self.epochs, self._proof, self._record = trace, trace.epochs, prove, record
        self.best = max((e for e in self.epochs if e.feasible), key=lambda e: e.value, default=None)
        self._numbered = {epoch.k: epoch for epoch in self.epochs}
        self._compare = lru_cache(maxsize=64)(partial(compare, trace))

    @cached_property
    def record(self) -> SearchRecord:
        """The record of the search that the trace belongs to."""
        return SearchRecord.from_trace(self.trace) if self._record is None else self._record

    @cached_property
    def optimum(self) -> Optimum | None:
        """The proven optimum, if there is one. The search never saw it."""
        return self.record.proof or optimum_of(self.trace.problem, self._proof)

    @cached_property
    def verdict(self) -> Verdict | None:
        """How the search's best packing compares; None until an epoch has ended."""
        return verdict_of(self.record, self.optimum) if self.best else None

    def chapters(self, repeats: bool = False) -> list[EpochGroup]:
        """Return the epochs in order, with repeats in a row as one group unless `repeats`."""
        groups: list[list[Epoch]] = []
        for epoch in self.epochs:
            before = None if repeats else self.before(epoch)
            if before and folds(before) and folds(epoch):
                groups[-1].append(epoch)
            else:
                groups.append([epoch])
        return [EpochGroup(tuple(group)) for group in groups]

    def stops(self, level: str, repeats: bool = False) -> list[Stop]:
        """Return the stops of a level, ending on the result. `signal` folds nothing."""
        check_choice("level", level, choices.LEVELS)
        phases = self.trace.phases
        result = [Stop("result", self.best.end_phase)] if self.best else []
        if level == "signal":
            return [*(Stop("signal", index) for index in range(len(phases))), *result]
        groups = self.chapters(repeats)
        found = [Stop("repeats" if g.epochs[1:] else "epoch", g.last.end_phase, g) for g in groups]
        if level == "pass":
            folded = {epoch.k for epoch in self.epochs if folds(epoch) and not repeats}
            found += [
                Stop("pass", index)
                for index, phase in enumerate(phases)
                if isinstance(phase, events.KnapsackActivation) and phase.k not in folded
            ]
        return [*sorted(found, key=lambda stop: stop.phase), *result]

    def moment(self, stop: Stop) -> Moment:
        """Work out what a stop shows."""
        state, phase = self.trace.state_after(stop.phase), self.trace.phases[stop.phase]
        if stop.kind == "result":
            assert self.best and self.verdict
            position, change = f"result: epoch {self.best.k}", self.best_change()
            return Moment(stop, position, self.verdict.with_advice, state, (), change)
        if chapter := stop.chapter:
            position = f"{'epochs' if stop.kind == 'repeats' else 'epoch'} {chapter.span}"
            steps, change = self.learning(chapter.last), self.change(chapter.last)
            change = None if stop.kind == "repeats" else change
            weights = self.next_weights(chapter.last)
            return Moment(stop, position, self.headline(chapter), state, steps, change, weights)
        said = explain(phase, state)
        position = titles.position(phase, with_function=stop.kind == "signal")
        steps = self._node_steps(stop.phase, state) if stop.kind == "signal" else ()
        changed = tuple(state.weights.tolist()) if (state.weights != state.ran_with).any() else None
        return Moment(stop, position, said.sentence, state, steps or (("", said),), None, changed)

    def before(self, epoch: Epoch) -> Epoch | None:
        """Return the epoch just before, if the trace has it and it is of the same run."""
        before = self._numbered.get(epoch.k - 1)
        return before if before and before.run == epoch.run else None

    def change(self, epoch: Epoch) -> Comparison | None:
        """Return what learning changed since the epoch before."""
        return self._compare(before.k, epoch.k) if (before := self.before(epoch)) else None

    def best_change(self) -> Comparison | None:
        """Compare the best epoch with the first of its run, unless they are one."""
        first = next((e for e in self.epochs if self.best and e.run == self.best.run), None)
        if first is None or self.best is None or first is self.best:
            return None
        return self._compare(first.k, self.best.k)

    def headline(self, chapter: EpochGroup) -> str:
        """Say in a line what the new weights changed, and what that is worth."""
        epoch, value = chapter.last, exact(chapter.last.value)
        if len(chapter.epochs) > 1:
            values = sorted({one.value for one in chapter.epochs})
            worth = " to ".join(dict.fromkeys(map(exact, (values[0], values[-1]))))
            lead = f"Epochs {chapter.span} only repeat earlier packings, worth {worth}"
            return f"{lead}, while the weights move on (our reading).{_milestones(chapter)}"
        lead, packs = f"Epoch {epoch.k}", join_names(self.trace.problem, epoch.packed, most=4)
        if not epoch.feasible:
            return f"{lead} packs {packs}, which do not fit: it is void."
        standing = ", the best so far" if epoch.improves else ""
        if epoch.value < epoch.best:
            standing = f"; the best is still {exact(epoch.best)}"
        if (change := self.change(epoch)) is None:
            who = f"greedy {titles.heuristic_name(epoch.heuristic)}, with every ω at 1,"
            who = who if epoch.is_greedy else "the network"
            # In an excerpt, an epoch with none before it may lie anywhere in its run.
            if epoch.run > 1 and (not self.trace.header.excerpt or epoch.is_greedy):
                lead += f" starts run {epoch.run}"
            return f"{lead}: {who} packs {packs}, worth {value}{standing}."
        if not change.entered and not change.left:
            return f"{lead} packs the same as epoch {change.k1}, worth {value}."
        return f"{lead}: {change.sentence[:-1]}{', a repeat' if epoch.repeat else standing}."

    def learning(self, epoch: Epoch) -> tuple[tuple[str, Explanation], ...]:
        """Return the decisions that followed an epoch, each under its name."""
        state, steps = self.trace.state_after(epoch.end_phase), []
        for phase in self.trace.phases[epoch.end_phase + 1 : epoch.last_phase + 1]:
            state.apply(phase)
            if name := titles.DECISIONS.get(type(phase)):
                steps.append((name, explain(phase, state)))
        return tuple(steps)

    def next_weights(self, epoch: Epoch) -> tuple[float, ...] | None:
        """Return the weights that the next epoch of the run begins with."""
        following = self.trace.phases[epoch.last_phase + 1 : epoch.last_phase + 4]
        changes = [d.weights for d in epoch.decisions if isinstance(d, decisions.WeightChange)]
        if any(isinstance(decision, decisions.Restarted) for decision in epoch.decisions):
            return None
        starts = [phase for phase in following if isinstance(phase, events.EpochStarted)]
        changes += [start.weights for start in starts if start.k == epoch.k + 1]  # excerpts skip
        return changes[-1] if changes else None

    def _node_steps(self, index: int, state: State) -> tuple[tuple[str, Explanation], ...]:
        """Return the functions that the acting node has run in this very pass."""
        phases, now = self.trace.phases, self.trace.phases[index]
        node, function = titles.actor(now)
        if not function:
            return ()
        steps = []
        for earlier in range(max(index - 2, 0), index + 1):
            actor, function = titles.actor(phase := phases[earlier])
            if (actor, phase.k, phase.t) != (node, now.k, now.t):
                continue
            if isinstance(phase, Sweep) and isinstance(now, Sweep):
                steps.append((function, item_function(phase.kind, focus(now, state), state)))
            elif isinstance(phase, events.KnapsackInput) and (item := state.moved) is not None:
                steps.append((function, one_input(item, state)))
            else:
                steps.append((function, explain(phase, state)))
        return tuple(steps)


def _milestones(chapter: EpochGroup) -> str:
    """Say what was decided within a fold, beyond the ordinary updates."""
    taken = [decision for epoch in chapter.epochs for decision in epoch.decisions]
    kinds, said = list(map(type, taken)), []
    if backtracks := kinds.count(decisions.Backtracked):
        said.append(counted(backtracks, "backtrack"))
    if raises := [d for d in taken if isinstance(d, decisions.AlphaRaised)]:
        said.append(f"α raised to {rounded(raises[-1].alpha)}")
    if moves := kinds.count(decisions.CentresMoved):
        said.append(f"{counted(moves, 'move')} of the centres")
    if decisions.StageTwo in kinds:
        said.append("stage 2 begins")
    return f" On the way: {'; '.join(said)}." if said else ""
