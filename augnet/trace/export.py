"""Turn a trace into what other libraries take: the rows of a table, or a networkx graph."""

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from augnet.base.data_frames import data_frame
from augnet.base.event import Event
from augnet.base.number_format import as_text, exact
from augnet.learning.decisions import WeightChange
from augnet.network import events
from augnet.network.signals import item_name
from augnet.trace.phases import Phase, Sweep
from augnet.trace.state import State

if TYPE_CHECKING:
    import networkx as nx

_COLUMNS = "event", "k", "t", "kind", "node", "variable", "item", "value"
# The node of each kind of event, and its variables, each with the attribute of `State` that has it.
_VARIABLES: dict[Any, tuple[str | None, dict[str, str]]] = {
    events.InitialInput: ("I", {"IFI": "ifi"}),
    events.InitialActivation: ("I", {"clock": "clock"}),
    events.InitialOutput: ("I", {"OFI": "wake"}),
    events.KnapsackInput: ("K", {"IFK": "ifk"}),
    events.KnapsackActivation: ("K", {"G": "utilities", "packed": "packed", "KV": "value"}),
    events.KnapsackOutput: ("K", {"OFKT": "ofkt", "OFKI": "ofki"}),
    events.EpochEnded: (None, {"packed": "packed", "KV": "value"}),
    events.EpochStarted | events.WeightSet | WeightChange: (None, {"weight": "weights"}),
}
_OF_ITEMS = {events.ItemInput: "IFT", events.ItemActivation: "theta", events.ItemOutput: "OFTK"}


def table(walk: Iterable[tuple[Event, State]]) -> Any:
    """Return a DataFrame with the rows of these events, each with the state after it."""
    rows = list[tuple[Any, ...]]()
    for index, (event, state) in enumerate(walk):
        rows += [(index, event.k, event.t, type(event).__name__, *r) for r in _rows(event, state)]
    return data_frame(rows, _COLUMNS).astype({"item": "Int64"})


def _rows(event: Event, state: State) -> Iterator[tuple[str | None, str | None, int | None, float]]:
    """Yield the node, variable, item and value of each number of an event, or one empty row."""
    if isinstance(event, events.ItemEvent):
        yield item_name(event.item), _OF_ITEMS[type(event)], event.item, event.value
    elif isinstance(event, events.NodeRan):
        yield event.node, event.function, None, events.number_in(event.result)
    elif kind := next((kind for kind in _VARIABLES if isinstance(event, kind)), None):
        node, variables = _VARIABLES[kind]
        for variable, attribute in variables.items():
            values = getattr(state, attribute)
            pairs = enumerate(values) if isinstance(values, np.ndarray) else [(None, values)]
            yield from ((node, variable, item, float(value)) for item, value in pairs)
    else:
        yield None, None, None, math.nan


def graph(phases: Iterable[Phase], state: State) -> "nx.DiGraph[str]":
    """Return the network after these phases, which have led to `state`."""
    import networkx as nx

    found: nx.DiGraph[str] = nx.DiGraph(k=state.k, t=state.t)
    found.add_node("I", layer=0.0, state=f"t = {state.clock}")
    for item, name in enumerate(map(item_name, range(state.problem.n))):
        about = {"item": state.problem.items[item], "packed": bool(state.packed[item])}
        found.add_node(name, layer=1.0, state=exact(state.theta[item]), **about)
    found.add_node("K", layer=2.0, state=f"KV = {exact(state.value)}")
    sends = {"I": float(state.wake), "K": float(state.ofki)}
    edges = {("K", "I"): {"signal": sends["K"]}}
    for item, name in enumerate(list(found)[1:-1]):
        sends[name] = float(state.oftk[item])
        edges["I", name] = {"signal": float(state.ofi[item])}
        edges[name, "K"] = {"signal": sends[name], "weight": float(state.weights[item])}
        edges["K", name] = {"signal": float(state.ofkt[item])}
    found.add_edges_from((*ends, held) for ends, held in edges.items())
    silent = set()  # an added edge carries nothing until its source sends
    for phase in phases:
        match phase:
            case events.GraphChanged("removed", (name,)):
                found.remove_node(name)
            case events.GraphChanged("removed", (source, target)):
                found.remove_edges_from([(source, target)])  # its node may be gone already
            case events.GraphChanged("added", (source, target)):
                found.add_edge(source, target, **edges.get((source, target), {}) | {"signal": 0.0})
                silent.add((source, target))
            case events.InitialOutput() | events.KnapsackOutput() | Sweep(events.ItemOutput):
                node = "I" if isinstance(phase, events.InitialOutput) else "K"
                senders = [*map(item_name, phase.items)] if isinstance(phase, Sweep) else [node]
                for ends in silent & {*found.out_edges(senders if silent else ())}:
                    found.edges[ends].update(edges.get(ends, {"signal": sends[ends[0]]}))
            case events.GraphChanged(_, (name,)):
                found.add_node(name, layer=float(phase.layer))
                found.nodes[name].setdefault("state", "0")
        follow(found, phase)
    return found


def follow(graph: "nx.DiGraph[str]", event: Phase) -> None:
    """Put the state or the signals that a node of the user's has just made into a plain graph."""
    if isinstance(event, events.NodeRan):
        if event.function == "activation":
            graph.nodes[event.node]["state"] = as_text(event.result)
        for target, signal in event.sent.items():
            graph[event.node][target].update(plain_signal(signal))


def plain_signal(text: str) -> dict[str, float | str]:
    """Return a signal as a number or NaN, and as text. GEXF wants one type for an attribute."""
    return {"signal": events.number_in(text), "text": as_text(events.value_of(text))}
