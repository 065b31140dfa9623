"""Explain what happens between epochs."""

from collections.abc import Callable

import numpy as np

from augnet.base.event import Event, Origin
from augnet.base.number_format import apart, counted, digits_apart, exact, rounded
from augnet.explain.explanation import Explanation, join_nodes, name_of, node_and_name
from augnet.explain.labels.titles import heuristic_name
from augnet.explain.steps.arithmetic import Show, adds_up, enough_digits, worked_sum
from augnet.explain.steps.own_functions import listed, own_step
from augnet.learning import decisions
from augnet.learning.decisions import StopReason
from augnet.learning.elite import ROUND
from augnet.learning.static import GREATEST_WEIGHT, LEAST_WEIGHT, scaled_values
from augnet.network import events
from augnet.trace.state import State

STOP_REASONS = {reason: reason.text for reason in StopReason}
REPEAT_RULE = "A repeat does not count toward the epochs asked for. The weights still move on."
_PAPER_STOPS = (StopReason.EPOCHS, StopReason.BOUND, StopReason.ALL_PACKED, StopReason.SIGNAL)


def explain(event: Event, state: State) -> Explanation:
    """Explain the start or end of an epoch, a change by hand, or a decision of the search."""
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
        case decisions.CentresMoved():
            return _centres_moved(event, state)
        case decisions.WeightChange():
            return _weight_change(event, state)
        case decisions.Improved(epoch, value, None):
            sentence = f"Epoch {epoch} is the first to count in this run, so it is the best so far."
            return Explanation("best ← KV", f"best ← {exact(value)}", sentence)
        case decisions.Improved(epoch, value, previous):
            numbers = f"{exact(value)} > {exact(previous or 0)}"
            return Explanation("KV > best", numbers, f"Epoch {epoch} beats the best of this run.")
        case decisions.RepeatDiscarded(first_seen):
            numbers = f"epoch {event.k} repeats epoch {first_seen}"
            return Explanation("packing seen before", numbers, REPEAT_RULE, Origin.READING)
        case decisions.AlphaRaised(alpha, previous, backtracks):
            formula = f"α ← {rounded(alpha / (previous or 1))} · α"
            said = f"{counted(backtracks, 'backtrack')} at this α found nothing, so the steps grow."
            return Explanation(formula, f"α ← {rounded(alpha)}, from {rounded(previous)}", said)
        case decisions.Populated(niches, core):
            numbers = f"{counted(niches, 'niche')}, {core} of {state.problem.n} items open"
            sentence = "Each member is a weight vector. Items outside the core keep their LP value."
            return Explanation("new population", numbers, sentence, Origin.EXTENSION)
        case decisions.Bred(children, accepted):
            formula = "a packing takes its niche if it beats the holder"
            numbers = f"{accepted} of {counted(children, 'epoch')} joined the population"
            said = "The next weights are bred from two members each, or nominated by a forecast."
            return Explanation(formula, numbers, said, Origin.EXTENSION)
        case decisions.Restarted(run, heuristic, reason):
            numbers = f"run {run} begins, with {heuristic_name(heuristic, state.own)}"
            sentence = f"The last run ended because {reason.text}. The weights start afresh."
            return Explanation("restart", numbers, sentence, Origin.READING)
        case decisions.Stopped(reason, value):
            return _stopped(reason, value, state)
        case decisions.Decision():
            text = getattr(event, "text", "")
            return Explanation("note", "from the learning rule", text, Origin.USER)
    raise TypeError(f"{event!r} is not an event of augnet")


def _by_hand(what: str, value: float, sentence: str) -> Explanation:
    return Explanation(f"set {what}", f"{what} ← {rounded(value)}", sentence, Origin.USER)


def _stopped(reason: StopReason, value: float, state: State) -> Explanation:
    bound = state.header.upper_bound
    sentence = f"The search ends because {reason.describe(state.problem, value, bound)}."
    if state.header.excerpt and not reason.proves_optimal:
        sentence = "This was one epoch out of a longer search."
    below_bound = reason == StopReason.BOUND and value < bound
    origin = Origin.PAPER if reason in _PAPER_STOPS and not below_bound else Origin.READING
    return Explanation("stop", f"best KV = {exact(value)}", sentence, origin)


def _epoch_started(event: events.EpochStarted, state: State) -> Explanation:
    full = state.heuristic.starts_full
    shown = listed([exact(0.0 - room if full else room) for room in event.residual])
    formula, symbol = ("ERUj = Σ Aij − bj", "ERU") if full else ("RCj = bj", "RC")
    start = "with every item in the knapsack" if full else "with an empty knapsack"
    own = state.override("K", "begin_epoch")
    if own or len(event.packed) != full * state.problem.n:
        start = f"with {counted(len(event.packed), 'item')} in the knapsack"
    if event.fixed:
        inside = int((state.fixed & state.packed).sum())
        formula = formula if full else "RCj = bj − what the fixed items need"
        start = f"on a core of {(~state.fixed).sum()} items; {inside} are fixed in the "
        start += f"knapsack and {len(event.fixed) - inside} out of it"
    said = f"Epoch {event.k}, under {heuristic_name(event.heuristic, state.own)}, begins {start}."
    if own:
        capacities = listed([f"b{j + 1}" for j in range(state.problem.m)])
        return own_step(state, own, f"{symbol} = begin_epoch({capacities})", f"({shown})", said)
    origin = Origin.EXTENSION if event.fixed else Origin.PAPER
    return Explanation(formula, f"{symbol} = ({shown})", said, origin)


def _epoch_ended(event: events.EpochEnded, state: State) -> Explanation:
    terms = [exact(state.problem.values[item]) for item in event.packed[:7]]
    total = " + ".join(terms if len(event.packed) <= 7 else [*terms[:5], "…"])
    bound = state.header.upper_bound
    gap = max(0, 100 * (bound - event.value) / bound) if bound else 0
    show = enough_digits(lambda show: f"100 − 100 · {exact(event.value)}/{show(bound)}", gap)
    verdict = f"{rounded(gap)}% below the bound of {show(bound)}"
    verdict = verdict if event.feasible else "which do not fit: the epoch is void"
    numbers = f"KV = {f'{total} = ' if len(terms) > 1 else ''}{exact(event.value)}"
    sentence = f"Epoch {event.k} packs {join_nodes(list(event.packed))}, {verdict}."
    return Explanation("KV = Σ ci over the packed items", numbers, sentence)


def _centres_moved(event: decisions.CentresMoved, state: State) -> Explanation:
    """Explain a round of `elite`, worked through for the centre that moved furthest."""
    item = int(np.argmax(np.abs(np.subtract(event.centres, event.previous))))
    i, was, now = item + 1, event.previous[item], event.centres[item]
    in_elite = round(event.in_elite[item] * event.elite)
    in_round = round(event.in_round[item] * ROUND)

    def write(show: Show) -> str:
        lesson = f"{show(event.step)} · ({in_elite}/{event.elite} − {in_round}/{ROUND})"
        return f"{show(was)} + {lesson} − {show(event.decay)} · ({show(was)} − 1)"

    return Explanation(
        f"μ{i} ← μ{i} + step · (share of the elite − share of the round) − decay · (μ{i} − 1)",
        f"μ{i} ← {worked_sum(write, now, digits_apart(was, now))}",
        "A centre rises if the best packings hold its item more often than the latest do. "
        f"That of {name_of(state.problem, item)} moves most: it is in {in_round} of the last "
        f"{ROUND} packings, and in {in_elite} of the best {event.elite}.",
        Origin.EXTENSION,
    )


def furthest_moved(state: State) -> int:
    """Return the item whose weight the latest change moved furthest."""
    return int(np.argmax(np.abs(state.weights - state.weights_before)))


def _weight_change(event: decisions.WeightChange, state: State) -> Explanation:
    """Explain a change of all the weights, worked through for the one that moved furthest."""
    item = furthest_moved(state)
    i, was, now = item + 1, state.weights_before[item], state.weights[item]
    old, new = apart(was, now)

    def update(step: Callable[[Show], str], start: float = was) -> str:
        def write(show: Show) -> str:
            total = f"{show(start)} + {step(show)}"
            limit = {LEAST_WEIGHT: "max", GREATEST_WEIGHT: "min"}.get(now)
            return f"{limit}({total}, {exact(now)})" if limit else total

        if state.own and adds_up(write, now) is False:  # a user's node has changed the weight too
            return f"ω{i} ← {new}"
        return f"ω{i} ← {worked_sum(write, now, digits_apart(was, now))}"

    match event:
        case decisions.Reinforced(_, previous, rf):
            formula, origin = f"ω{i} + RF · (ω{i} − ω{i} before)", Origin.READING
            numbers = update(lambda show: f"{show(rf)} · ({show(was)} − {show(previous[item])})")
            sentence = "The last change paid, so every weight is pushed further."
        case decisions.WeightsUpdated(_, alpha, error, ()):
            formula, origin = f"ω{i} + α · c{i} · (UB − KV)", Origin.PAPER
            value = exact(state.problem.values[item])
            numbers = update(lambda show: f"{show(alpha)} · {value} · {show(error)}")
            sentence = "Every weight grows with its item's value and the error."
        case decisions.WeightsUpdated(_, alpha, error, draws):
            formula, origin = f"ω{i} + α · c̃{i} · ε · r{i}", Origin.TABLES
            sizes = alpha, scaled_values(state.problem)[item], error
            numbers = update(lambda show: f"{' · '.join(map(show, sizes))} · ({show(draws[item])})")
            sentence = "Every weight takes a random step r, larger when the error ε is."
            if state.header.settings.get("error") == "off":
                sentence = "Every weight takes a random step r. ε stays that of the first epoch."
        case decisions.WeightsDrawn(_, centres, spread, draws):
            centre = "1" if state.header.settings["strategy"] in ("noise", "Noise") else f"μ{i}"
            formula, origin = f"{centre} + s · r{i}", Origin.EXTENSION
            numbers = update(lambda show: f"{show(spread)} · ({show(draws[item])})", centres[item])
            near = "1, whatever went before" if centre == "1" else "its centre μ"
            sentence = f"Every weight is drawn afresh, within the spread s of {near}."
        case decisions.Backtracked(_, bf):
            numbers, idle = f"ω{i} ← {new}, from {old}", counted(bf, "epoch")
            said = f"{idle} in a row brought no gain, so the weights go back to those of the best"
            return Explanation("ω ← the best weights", numbers, f"{said} epoch.", Origin.READING)
        case _:
            numbers = f"ω{i} ← {new}, α ← {rounded(state.alpha or 0)}"
            sentence = "Stage 2 begins: small steps around the best packing of stage 1."
            return Explanation("ω ← the best weights, α ← the first α", numbers, sentence)
    furthest = f"That of {name_of(state.problem, item)} moves most."
    return Explanation(f"ω{i} ← {formula}", numbers, f"{sentence} {furthest}", origin)
