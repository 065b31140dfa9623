"""Explain the functions of the initial node and the item nodes."""

from dataclasses import replace
from itertools import chain

import numpy as np

from augnet.base.event import Event, Origin
from augnet.base.number_format import counted, exact, rounded
from augnet.explain.explanation import Explanation, join_nodes, node_and_name
from augnet.explain.steps import own_functions
from augnet.network import Control, events
from augnet.network.signals import CHOSEN, RESTORED
from augnet.trace.phases import Sweep
from augnet.trace.state import State

_THETA_I = "θI = (t+1, k) if IFI = 1; (1, k+1) if IFI = 2; else (0, 0)"
_MEANING = {
    Control.NEXT_PASS: "make another pass",
    Control.NEXT_EPOCH: "begin a new epoch",
    Control.STOP: "stop",
}


def initial_function(event: Event, state: State) -> Explanation:
    """Explain IFI, θI or OFI: the input, activation or output of the initial node."""
    ifi = int(state.ifi)
    if isinstance(event, events.InitialActivation):
        if own := state.override("I", "activation"):
            clock = f"({event.new_t}, {event.new_k})"
            return own_functions.step(state, own, "θI = activation(IFI)", clock)
        sentence = f"This is pass {event.new_t} of epoch {event.new_k}."
        return Explanation(
            _THETA_I,
            f"IFI = {ifi}, so θI = ({event.new_t}, {event.new_k})",
            sentence if event.new_t else "The clock goes to zero: the network halts.",
        )
    if isinstance(event, events.InitialOutput):
        if own := state.override("I", "output"):
            return own_functions.step(state, own, "OFI = output(t)", event.signal)
        sentence = "I wakes every item node." if event.signal else "I wakes no item node."
        return Explanation(
            "OFI = 1 if t > 0, else 0",
            f"t = {state.clock}, so OFI = {event.signal}",
            f"I sends {event.signal} along its edges." if state.is_changed else sentence,
        )
    if (own := state.override("I", "input")) or ifi != state.ofki:
        return own_functions.step(state, own, "IFI = input(OFKI)", ifi)
    if state.ifi == Control.NEXT_PASS and event.t == 1:
        return Explanation("IFI = IFI(0)", "IFI = 1", "A first signal of 1 sets the network off.")
    return Explanation(
        "IFI = OFKI of the pass before", f"IFI = {ifi}", f"K tells I to {_MEANING[state.ifi]}."
    )


def item_function(kind: type[events.ItemEvent], item: int, state: State) -> Explanation:
    """Explain IFTᵢ, θTᵢ or OFTKᵢ: the input, activation or output of one item node."""
    i, name = item + 1, node_and_name(state.problem, item)
    if kind is events.ItemInput:
        own, heard = state.override(f"T{i}", "input", ("I", f"T{i}")), state.ift[item]
        if own or heard != state.ofi[item]:
            lead = f"{name} reads {rounded(heard)}."
            return own_functions.step(state, own, "IFT{i} = input(OFI)", heard, item, lead)
        woken = "is woken" if state.ift[item] else "is not woken"
        return Explanation(
            f"IFT{i} = OFI", f"IFT{i} = {exact(state.ift[item])}", f"{name} {woken}."
        )
    if kind is events.ItemActivation:
        return _item_activation(item, state)
    theta, value, sent = state.theta[item], state.problem.values[item], state.oftk[item]
    if (own := state.override(f"T{i}", "output", (f"T{i}", "K"))) or sent != theta * value:
        call, lead = "OFTK{i} = output(θT{i}, c{i})", f"{name} gives {rounded(sent)}."
        return own_functions.step(state, own, call, sent, item, lead)
    numbers = f"OFTK{i} = {exact(theta)} · {exact(value)} = {exact(sent)}"
    does = "offers its value to K" if theta else "is silent: it sends 0"
    does = "offers its value, times its state, to K" if theta not in (0, 1) else does
    return Explanation(f"OFTK{i} = θT{i} · c{i}", numbers, f"{name} {does}.")


def focus(phase: Sweep, state: State) -> int:
    """Return the item that stands for a sweep: the one that changed, or else the first active."""
    if len(phase.changes) == 1:
        return next(iter(phase.changes))
    return next((item for item in phase.items if state.theta[item]), phase.first)


def sweep(phase: Sweep, state: State) -> Explanation:
    """Explain one function of the whole item layer, worked through for one item."""
    one = item_function(phase.kind, focus(phase, state), state)
    active = np.flatnonzero(state.theta).tolist()
    is_offered = (state.oftk == state.theta * state.problem.values).all()
    if state.is_changed or (phase.kind is events.ItemOutput and not is_offered):
        each = chain([one], (item_function(phase.kind, item, state) for item in phase.items))
        one = next((step for step in each if step.origin == Origin.USER), one)
    if one.origin == Origin.USER or phase.count < state.problem.n or (state.theta % 1).any():
        return one
    if phase.kind is events.ItemInput:
        if (state.ift != state.wake).any():
            return one
        sentence = "Every item node hears the signal from I."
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
    origin, expected = Origin.PAPER, state.theta_before[item]
    cause = f"OFKT{i} = 0"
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
    if (own := state.override(f"T{i}", "activation", ("K", f"T{i}"))) or theta != expected:
        call = "θT{i} = activation(IFT{i}, OFKT{i}, θT{i}, t)"
        return own_functions.step(state, own, call, theta, item, f"{name} sets its state.")
    if state.is_changed and origin != Origin.EXTENSION:  # the state need not mean what it did
        sentence = f"{name} is switched {'on' if theta else 'off'}."
    verb = "stays" if state.t > 1 and theta == state.theta_before[item] else "="
    return Explanation(
        f"θT{i} = 1 at first; 0 once OFKT{i} = 1",
        f"{cause}, so θT{i} {verb} {exact(theta)}",
        sentence,
        origin,
    )
