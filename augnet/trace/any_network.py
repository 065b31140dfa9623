"""The trace of a network of any kind: its events as text, as a table, and as a graph."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields
from itertools import groupby
from numbers import Real
from typing import TYPE_CHECKING, Any

from augnet.base.argument_checks import check_choice
from augnet.base.data_frames import data_frame
from augnet.base.event import Event
from augnet.base.number_format import as_text, counted, rounded
from augnet.learning import decisions
from augnet.network.events import GraphChanged, NodeRan
from augnet.network.probe import signal_text
from augnet.trace.export import follow, plain_signal

if TYPE_CHECKING:
    import networkx as nx

_SENTENCES: dict[type[Event], str] = {
    decisions.RepeatDiscarded: "It repeats epoch {first_seen}, so it does not count.",
    decisions.Improved: "It is the best of its run so far.",
    decisions.Reinforced: "Reinforced with RF = {rf}: ω = {weights}",
    decisions.Backtracked: "Backtracked after {bf} epochs without a gain: ω = {weights}",
    decisions.WeightsUpdated: "Updated with α = {alpha} and ε = {error}: ω = {weights}",
    decisions.AlphaRaised: "α rises from {previous} to {alpha}.",
    decisions.StageTwo: "Stage 2 begins with α = {alpha}: ω = {weights}",
    decisions.WeightsDrawn: "Drawn afresh with a spread of {spread}: ω = {weights}",
    decisions.Note: "{text}",
}


@dataclass(frozen=True, slots=True)
class EpochResult(Event):
    """What an epoch of a `NetworkSimulation` came to.

    Parameters
    ----------
    run : int
        The number of its run, from 1.
    value : float
        Its cost or its value.
    solution : object
        A copy of what the function `solution` returned.
    repeat : bool
        Whether its run had made that solution before.
    weights : dict
        The weight ω of each weighted edge, under the names of its two ends.
    """

    run: int
    value: float
    solution: Any
    repeat: bool
    weights: dict[tuple[str, str], float]


class NetworkTrace(list[Event]):
    """The events of a `NetworkSimulation`, as a list. Printed, it is its `text`.

    Attributes
    ----------
    epochs : list of EpochResult
        Every epoch, also those whose events were not kept.
    """

    def __init__(self, graph: "nx.DiGraph[str]", goal: str, bound: float) -> None:
        self.name, self.goal, self.bound = str(graph.name or "Your network"), goal, bound
        self.weighted = [(a, b) for a, b, edge in graph.edges(data=True) if "weight" in edge]
        self.epochs: list[EpochResult] = []
        self.graphs: dict[int, nx.DiGraph[str]] = {}  # as it was before the event of that index

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<NetworkTrace of {counted(len(self), 'event')}: print it, or use to_frame()>"

    @property
    def best(self) -> EpochResult | None:
        """The first epoch with the best result."""
        choose = min if self.goal == "cost" else max
        return choose(self.epochs, key=lambda epoch: epoch.value, default=None)

    @property
    def summary(self) -> str:
        """The best result so far, beside the first and the bound."""
        if not (best := self.best):
            return "No epoch has ended yet."
        value, first, bound = map(result_text, (best.value, self.epochs[0].value, self.bound))
        return (
            f"The best {self.goal} is {value}, in epoch {best.k:,} of {len(self.epochs):,}. "
            f"The first epoch gave {first}, and the bound is {bound}."
        )

    def text(self, level: str = "pass") -> str:
        """Put the trace into words.

        Parameters
        ----------
        level : {"signal", "pass", "epoch"}, default "pass"
            What a line stands for: a node's function, the states that a pass changed, or an epoch.

        Returns
        -------
        str
        """
        check_choice("level", level, ("signal", "pass", "epoch"))
        traced = len({event.k for event in self if isinstance(event, NodeRan)})
        note = f"\nOnly {traced:,} of the epochs were traced." * (traced < len(self.epochs))
        return "\n".join([*self._lines(level), self.summary + note])

    def to_frame(self) -> Any:
        """Return the events as a pandas table, with a further row for each weight of an epoch.

        Returns
        -------
        pandas.DataFrame
            Its columns are k, t, kind, node, target (of a weight's edge), value and text. A result
            that is no number has a value of NaN.
        """
        rows: list[tuple[object, ...]] = []
        for e in self:
            if isinstance(e, NodeRan):
                value = float(e.result) if isinstance(e.result, Real) else math.nan
                rows.append((e.k, e.t, e.function, e.node, None, value, as_text(e.result)))
                continue
            value = getattr(e, "value", math.nan)
            rows.append((e.k, e.t, type(e).__name__, None, None, value, self._sentence(e)))
            for ends, weight in e.weights.items() if isinstance(e, EpochResult) else ():
                rows.append((e.k, e.t, "weight", *ends, weight, as_text(weight)))
        return data_frame(rows, ["k", "t", "kind", "node", "target", "value", "text"])

    def graph_at(self, index: int) -> "nx.DiGraph[str]":
        """Return the network after an event, as a graph that every networkx writer accepts.

        Parameters
        ----------
        index : int
            The event, counted from 0, or from the end if negative.

        Returns
        -------
        networkx.DiGraph
            A node has its "layer", and its "state" as text. An edge has its "signal", which is NaN
            if it is no number, the same as "text", and any "weight" with which the epoch ran.
        """
        index = range(len(self))[index]
        start = max((at for at in self.graphs if at <= index), default=min(self.graphs))
        graph = self.graphs[start].copy()
        for event in self[max(start, index - 6 * len(graph)) : index + 1]:  # two passes set all
            follow(graph, event)
        return graph

    def note_graph(self, graph: "nx.DiGraph[str]") -> None:
        """Keep a plain copy of the graph as it stands before the next event."""
        plain = self.graphs[len(self)] = type(graph)()
        for name, held in graph.nodes(data=True):
            plain.add_node(name, layer=held["layer"], state=as_text(held["node"].state))
        for a, b, edge in graph.edges(data=True):
            weight = {"weight": float(edge["weight"])} if "weight" in edge else {}
            plain.add_edge(a, b, **plain_signal(signal_text(edge["signal"])), **weight)

    def forget_from(self, index: int) -> None:
        """Drop the events from this one on, but for the changes to the graph."""
        self[index:] = [event for event in self[index:] if isinstance(event, GraphChanged)]
        self.graphs = {at: graph for at, graph in self.graphs.items() if at < index}

    def _lines(self, level: str) -> Iterator[str]:
        states: dict[str, str] = {}
        for (k, t), events in groupby(self, lambda event: (event.k, event.t)):
            ran, told = [], []
            if t == 1:
                states = {}
                yield f"Epoch {k}"
            for event in events:
                if not isinstance(event, NodeRan):
                    told.append(f"  {self._sentence(event)}")
                elif level == "signal":
                    ran.append(f"\n    {event.node} {event.function}: {as_text(event.result)}")
                    ran += [f"  (stated as {event.formula}, not checked)"] * bool(event.formula)
                elif level == "pass" and event.function == "activation":
                    if states.get(event.node) != (state := as_text(event.result)):
                        ran.append(f"  {event.node} = {state}")
                    states[event.node] = state
            yield from [f"  pass {t}:{''.join(ran)}", *told] if ran else told

    def _sentence(self, event: Event) -> str:
        if isinstance(event, EpochResult):
            return f"The {self.goal} is {result_text(event.value)}, for {as_text(event.solution)}."
        if isinstance(event, GraphChanged):
            return f"You changed the graph: {event.text}."
        words = _SENTENCES.get(type(event), "")
        parts = {part.name: as_text(getattr(event, part.name)) for part in fields(event)}
        if isinstance(event, decisions.WeightChange):
            there = next(epoch for epoch in self.epochs if epoch.k == event.k).weights  # not cut
            pairs = (x for x in zip(self.weighted, event.weights, strict=True) if x[0] in there)
            parts["weights"] = ", ".join(f"{rounded(w)} on {a}→{b}" for (a, b), w in pairs)
        return words.format(**parts) or str(event)


def result_text(result: float) -> str:
    """Write a cost or a value, with enough digits to show a small gain."""
    return rounded(result, 6)
