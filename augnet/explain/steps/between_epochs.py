"""Explain what happens between epochs."""

import numpy as np

from augnet.base.event import Event, Origin
from augnet.base.number_format import counted, digits_apart, exact, operand, rounded
from augnet.explain.explanation import Explanation, join_nodes, name_of, node_and_name
from augnet.explain.labels.titles import heuristic_name
from augnet.learning import decisions
from augnet.learning.decisions import StopReason
from augnet.learning.static import LEAST_WEIGHT, scaled_values
from augnet.network import events
from augnet.trace.state import State

STOP_REASONS = {
    StopReason.EPOCHS: "all the epochs asked for have run",
    StopReason.BOUND: "the value reached the upper bound, so it is optimal",
    StopReason.ALL_PACKED: "every item that can fit and has a value is packed",
    StopReason.NOTHING_NEW: "no new packing turns up any more",
    StopReason.ATTEMPTS: "nearly every epoch repeated an earlier packing",
    StopReason.TIME_LIMIT: "the time limit was reached",
    StopReason.INTERRUPTED: "it was interrupted",
    StopReason.SIGNAL: "the initial node received a 0",
}
_PAPER_STOPS = (StopReason.EPOCHS, StopReason.BOUND, StopReason.ALL_PACKED, StopReason.SIGNAL)


def milestone(event: Event, state: State) -> Explanation:
    """The start or end of an epoch, or a change made by hand."""
    match event:
        case events.EpochStarted():
            return _epoch_started(event, state)
        case events.EpochEnded():
            return _epoch_ended(event, state)
        case events.WeightSet(item, weight):
            sentence = f"You set the weight of {node_and_name(state.problem, item)}."
            return _by_hand(f"ω{item + 1}", weight, sentence)
        case events.AlphaSet(alpha):
            return _by_hand("α", alpha, "You set the learning coefficient for this run.")
        case events.SignalSet(source, target, signal):
            return _by_hand(f"{source}→{target}", signal, "You set the signal on this edge.")
    raise TypeError(f"{event!r} is not an event of augnet")


def decision(event: decisions.Decision, state: State) -> Explanation:
    """A decision of the search or of its learning rule."""
    match event:
        case decisions.WeightChange():
            return _weight_change(event, state)
        case decisions.Improved(epoch, value, None):
            sentence = f"Epoch {epoch} is the first to count in this run, so it is the best so far."
            return Explanation("best ← KV", f"best ← {exact(value)}", sentence)
        case decisions.Improved(epoch, value, previous):
            numbers = f"{exact(value)} > {exact(previous or 0)}"
            return Explanation("KV > best", numbers, f"Epoch {epoch} beats the best of this run.")
        case decisions.RepeatDiscarded(first_seen):
            return Explanation(
                "packing seen before",
                f"epoch {event.k} repeats epoch {first_seen}",
                "A repeat does not count toward the epochs asked for, but the weights move on.",
            )
        case decisions.AlphaRaised(alpha, previous, backtracks):
            return Explanation(
                f"α ← {rounded(alpha / (previous or 1))} · α",
                f"α ← {rounded(alpha)}, from {rounded(previous)}",
                f"{counted(backtracks, 'backtrack')} at this α found nothing, so the steps grow.",
            )
        case decisions.Populated(niches, core):
            return Explanation(
                "new population",
                f"{counted(niches, 'niche')}, {core} of {state.problem.n} items open",
                "Each member is a weight vector. Items outside the core keep their LP value.",
                Origin.EXTENSION,
            )
        case decisions.Bred(children, accepted):
            return Explanation(
                "a packing takes its niche if it beats the holder",
                f"{accepted} of {counted(children, 'epoch')} joined the population",
                "The next weights are bred from two members each, or nominated by a forecast.",
                Origin.EXTENSION,
            )
        case decisions.Restarted(run, heuristic, reason):
            return Explanation(
                "restart",
                f"run {run} begins, with {heuristic_name(heuristic)}",
                f"The last run ended because {STOP_REASONS[reason]}. The weights start afresh.",
                Origin.READING,
            )
        case decisions.Stopped(reason, value):
            sentence = f"The search ends because {STOP_REASONS[reason]}."
            if state.header.excerpt and not reason.proves_optimal:
                sentence = "This was one epoch out of a longer search."
            origin = Origin.PAPER if reason in _PAPER_STOPS else Origin.READING
            return Explanation("stop", f"best KV = {exact(value)}", sentence, origin)
    return Explanation("note", "from the learning rule", getattr(event, "text", ""), Origin.USER)


def _by_hand(what: str, value: float, sentence: str) -> Explanation:
    return Explanation(f"set {what}", f"{what} ← {rounded(value)}", sentence, Origin.USER)


def _epoch_started(event: events.EpochStarted, state: State) -> Explanation:
    full = state.heuristic.starts_full
    amounts = [exact(0.0 - room if full else room) for room in event.residual]
    shown = ", ".join(amounts if len(amounts) <= 6 else [*amounts[:5], "…"])
    formula, symbol = ("ERUj = Σ Aij − bj", "ERU") if full else ("RCj = bj", "RC")
    start = "with every item in the knapsack" if full else "with an empty knapsack"
    if event.fixed:
        inside = int((state.fixed & state.packed).sum())
        formula = formula if full else "RCj = bj − what the fixed items need"
        start = (
            f"on a core of {state.problem.n - len(event.fixed)} items; {inside} are fixed in the "
            f"knapsack and {len(event.fixed) - inside} out of it"
        )
    return Explanation(
        formula,
        f"{symbol} = ({shown})",
        f"Epoch {event.k}, under {heuristic_name(event.heuristic)}, begins {start}.",
        Origin.EXTENSION if event.fixed else Origin.PAPER,
    )


def _epoch_ended(event: events.EpochEnded, state: State) -> Explanation:
    terms = [exact(state.problem.values[item]) for item in event.packed[:7]]
    total = " + ".join(terms if len(event.packed) <= 7 else [*terms[:5], "…"])
    bound = state.header.upper_bound
    gap = max(0, 100 * (bound - event.value) / bound) if bound else 0
    verdict = f"{gap:.2f}% below the bound of {rounded(bound)}"
    return Explanation(
        "KV = Σ ci over the packed items",
        f"KV = {f'{total} = ' if len(terms) > 1 else ''}{exact(event.value)}",
        f"Epoch {event.k} packs {join_nodes(list(event.packed))}, "
        f"{verdict if event.feasible else 'which do not fit: the epoch is void'}.",
    )


def _weight_change(event: decisions.WeightChange, state: State) -> Explanation:
    """Worked through for the weight that moved furthest."""
    item = int(np.argmax(np.abs(state.weights - state.weights_before)))
    i, was, now = item + 1, state.weights_before[item], state.weights[item]
    digits = digits_apart(was, now)
    old, new = rounded(was, digits + 1), rounded(now, digits)
    if state.weights[item] == LEAST_WEIGHT:
        new += " (the floor)"
    furthest = f"That of {name_of(state.problem, item)} moves most."
    match event:
        case decisions.Reinforced(_, previous, rf):
            before = rounded(previous[item], digits + 1)
            return Explanation(
                f"ω{i} ← ω{i} + RF · (ω{i} − ω{i} before)",
                f"ω{i} ← {old} + {rounded(rf)} · ({old} − {before}) = {new}",
                f"The last change paid, so every weight is pushed further. {furthest}",
                Origin.READING,
            )
        case decisions.WeightsUpdated(_, alpha, error, ()):
            value = exact(state.problem.values[item])
            return Explanation(
                f"ω{i} ← ω{i} + α · c{i} · (UB − KV)",
                f"ω{i} ← {old} + {rounded(alpha)} · {value} · {operand(error)} = {new}",
                f"Every weight grows with its item's value and the error. {furthest}",
            )
        case decisions.WeightsUpdated(_, alpha, error, draws):
            value, draw = operand(scaled_values(state.problem)[item]), operand(draws[item])
            factors = f"{rounded(alpha)} · {value} · {operand(error)} · ({draw})"
            return Explanation(
                f"ω{i} ← ω{i} + α · c̃{i} · ε · r{i}",
                f"ω{i} ← {old} + {factors} = {new}",
                f"Every weight takes a random step r, larger when the error ε is. {furthest}",
                Origin.TABLES,
            )
        case decisions.Backtracked(_, bf):
            return Explanation(
                "ω ← the best weights",
                f"ω{i} ← {new}, from {old}",
                f"{counted(bf, 'epoch')} in a row brought no gain, so the weights go back to "
                "those of the best epoch.",
                Origin.READING,
            )
    return Explanation(
        "ω ← the best weights, α ← the first α",
        f"ω{i} ← {new}, α ← {rounded(state.alpha or 0)}",
        "Stage 2 begins: small steps around the best packing of stage 1.",
    )
