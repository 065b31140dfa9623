"""Explain any event. The functions of I and the item nodes are here; K and learning have more."""

from dataclasses import replace
from itertools import chain

import numpy as np

from augnet.base.event import Event, Origin
from augnet.base.number_format import counted, exact, rounded
from augnet.explain.explanation import Explanation, join_nodes, node_and_name
from augnet.explain.steps import between_epochs, knapsack_node
from augnet.explain.steps.own_functions import node_function, own_step
from augnet.network import events
from augnet.network.signals import CHOSEN, RESTORED
from augnet.trace import Phase, State, Sweep

_THETA_I = "θI = (t+1, k) if IFI = 1; (1, k+1) if IFI = 2; else (0, 0)"
_MEANINGS = "stop", "make another pass", "begin a new epoch"  # of the signals 0, 1 and 2


def explain(phase: Phase, state: State) -> Explanation:
    """Explain one step of a run.

    Parameters
    ----------
    phase : Event or Sweep
        An event of a trace, or one of its `phases`.
    state : State
        The state of the network just after it.

    Returns
    -------
    Explanation
        The formula, the same with this run's numbers, and a plain sentence.

    Raises
    ------
    TypeError
        If `phase` is not one of augnet's events.
    """
    match phase:
        case Sweep():
            return _sweep(phase, state)
        case events.ItemEvent(item):
            return item_function(type(phase), item, state)
        case events.InitialInput() | events.InitialActivation() | events.InitialOutput():
            return _initial_function(phase, state)
        case events.KnapsackInput():
            return knapsack_node.all_inputs(state)
        case events.KnapsackActivation():
            return knapsack_node.activation(phase, state)
        case events.KnapsackOutput():
            return knapsack_node.output(phase, state)
        case events.NodeRan():
            return node_function(phase)
        case events.GraphChanged(node_class=kind):
            now = f" It is a {kind} in layer {exact(phase.layer)}." if kind else ""
            return Explanation("", phase.text, f"You changed the graph.{now}", Origin.USER)
    return between_epochs.explain(phase, state)


def _initial_function(event: Event, state: State) -> Explanation:
    ifi = int(state.ifi)
    if isinstance(event, events.InitialActivation):
        clock = f"({event.new_t}, {event.new_k})"
        if own := state.override("I", "activation"):
            return own_step(state, own, "θI = activation(IFI)", clock)
        sentence = f"This is pass {event.new_t} of epoch {event.new_k}."
        sentence = sentence if event.new_t else "The clock goes to zero: the network halts."
        return Explanation(_THETA_I, f"IFI = {ifi}, so θI = {clock}", sentence)
    if isinstance(event, events.InitialOutput):
        if own := state.override("I", "output"):
            return own_step(state, own, "OFI = output(t)", event.signal)
        sentence = "I wakes every item node." if event.signal else "I wakes no item node."
        sentence = f"I sends {event.signal} along its edges." if state.is_changed else sentence
        numbers = f"t = {state.clock}, so OFI = {event.signal}"
        return Explanation("OFI = 1 if t > 0, else 0", numbers, sentence)
    if (own := state.override("I", "input")) or ifi != state.ofki:
        return own_step(state, own, "IFI = input(OFKI)", ifi)
    if ifi == 1 and event.t == 1:
        return Explanation("IFI = IFI(0)", "IFI = 1", "A first signal of 1 sets the network off.")
    sentence = f"K tells I to {_MEANINGS[ifi]}."
    return Explanation("IFI = OFKI of the pass before", f"IFI = {ifi}", sentence)


def item_function(kind: type[events.ItemEvent], item: int, state: State) -> Explanation:
    """Explain IFTᵢ, θTᵢ or OFTKᵢ: the input, activation or output of one item node."""
    i, name, result = item + 1, node_and_name(state.problem, item), state.layer(kind)[item]
    if kind is events.ItemActivation:
        return _item_activation(item, state)
    if kind is events.ItemInput:
        if (own := state.override(f"T{i}", "input", ("I", f"T{i}"))) or result != state.ofi[item]:
            lead = f"{name} reads {rounded(result)}."
            return own_step(state, own, "IFT{i} = input(OFI)", result, lead, item)
        woken = "is woken" if result else "is not woken"
        return Explanation(f"IFT{i} = OFI", f"IFT{i} = {exact(result)}", f"{name} {woken}.")
    theta, value = state.theta[item], state.problem.values[item]
    if (own := state.override(f"T{i}", "output", (f"T{i}", "K"))) or result != theta * value:
        lead = f"{name} gives {rounded(result)}."
        return own_step(state, own, "OFTK{i} = output(θT{i}, c{i})", result, lead, item)
    numbers = f"OFTK{i} = {exact(theta)} · {exact(value)} = {exact(result)}"
    does = {0: "is silent: it sends 0", 1: "offers its value to K"}.get(theta, "sends that to K")
    return Explanation(f"OFTK{i} = θT{i} · c{i}", numbers, f"{name} {does}.")


def focus(phase: Sweep, state: State) -> int:
    """Return the item that stands for a sweep: an odd one, the one that changed, or any active."""
    usual = {events.ItemInput: state.wake, events.ItemOutput: state.theta * state.problem.values}
    results = state.layer(phase.kind)
    if (odd := (results != usual.get(phase.kind, results))[phase.first : phase.items.stop]).any():
        return phase.first + int(odd.argmax())
    if len(phase.changes) == 1:
        return next(iter(phase.changes))
    return next((item for item in phase.items if state.theta[item]), phase.first)


def _sweep(phase: Sweep, state: State) -> Explanation:
    """Explain one function of the whole item layer, worked through for one item."""
    one = item_function(phase.kind, item := focus(phase, state), state)
    if state.is_changed:
        each = chain([one], (item_function(phase.kind, other, state) for other in phase.items))
        one = next((step for step in each if step.origin == Origin.USER), one)
    if one.origin == Origin.USER or phase.count < state.problem.n or (state.theta % 1).any():
        return one
    active, is_woken = np.flatnonzero(state.theta).tolist(), state.ift[item] == state.wake
    if phase.kind is events.ItemInput:
        sentence = "Every item node hears the signal from I." if is_woken else one.sentence
    elif phase.kind is events.ItemOutput:
        rest = " The rest send 0." if len(active) < phase.count else ""
        sentence = f"Active nodes offer their values to K: {join_nodes(active)}.{rest}"
    elif state.t == 1:
        sentence = f"A new epoch begins with {counted(len(active), 'active node')}."
    else:
        sentence = f"{one.sentence} {counted(len(active), 'node')} still active."
    return replace(one, sentence=sentence)


def _item_activation(item: int, state: State) -> Explanation:
    i, name, theta = item + 1, node_and_name(state.problem, item), state.theta[item]
    moved = "removed" if state.heuristic.starts_full else "packed"
    cause, expected, origin = f"OFKT{i} = 0", state.theta_before[item], Origin.PAPER
    sentence = f"{name} still competes." if theta else f"{name} no longer competes."
    if not state.ift[item]:
        cause, sentence, origin = f"IFT{i} = 0", f"{name} was not woken.", Origin.READING
    elif state.fixed[item]:
        where = "in" if state.packed[item] else "out of"
        cause, expected, origin = "outside the core", 0, Origin.EXTENSION
        sentence = f"{name} is fixed {where} the knapsack, as in the LP."
    elif state.clock == 1:
        cause, expected, sentence = "a new epoch", 1, f"{name} competes from the start."
    elif state.ofkt[item] == CHOSEN:
        cause, expected = f"OFKT{i} = 1", 0
        sentence = f"{name} was {moved} in the last pass, so it switches off."
    elif state.ofkt[item] == RESTORED:
        cause, expected, origin = f"OFKT{i} = -1", 1, Origin.TABLES
        sentence = f"{name} was put back in the last pass, so it switches on."
    deaf_to = "I" if ("I", f"T{i}") in state.rewired else "K"
    if (own := state.override(f"T{i}", "activation", (deaf_to, f"T{i}"))) or theta != expected:
        call = "θT{i} = activation(IFT{i}, OFKT{i}, θT{i}, t)"
        return own_step(state, own, call, theta, f"{name} sets its state.", item)
    if state.is_changed and origin != Origin.EXTENSION:  # the state need not mean what it did
        sentence = f"{name} is {'on' if theta else 'off'}."
    verb = "stays" if state.t > 1 and theta == state.theta_before[item] else "="
    numbers = f"{cause}, so θT{i} {verb} {exact(theta)}"
    return Explanation(f"θT{i} = 1 at first; 0 once OFKT{i} = 1", numbers, sentence, origin)
