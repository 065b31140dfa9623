"""The network's events: one for each node function, and the marks around an epoch.

Items are counted from 0. A dict from item to number lists only what changed since the last pass.
"""

import math
from dataclasses import dataclass, field
from typing import Any

from augnet.base.event import Event
from augnet.network.signals import Action, Control

Vector = tuple[float, ...]
Items = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class NodeEvent(Event):
    """The base class of the events that stand for one node function."""


@dataclass(frozen=True, slots=True)
class NodeRan(NodeEvent):
    """A node that is none of the paper's three kinds ran a function.

    Parameters
    ----------
    node : str
        The node's name in the graph.
    function : str
        "input", "activation" or "output".
    result : object
        What the function returned: as text in a `Trace`, and as a copy in a `NetworkTrace`.
    inputs : dict[str, str], optional
        What it had to go on, as text: the signal from each node, or its earlier results.
    sent : dict[str, str], optional
        After an output, the signal to each node, as text.
    formula : str, default ""
        The formula that its class states for this function.
    """

    node: str
    function: str
    result: Any
    inputs: dict[str, str] = field(default_factory=dict)
    sent: dict[str, str] = field(default_factory=dict)
    formula: str = ""


def value_of(text: str) -> float | str:
    """Return the number that a text of `NodeRan` holds, or else the start of the text."""
    try:
        return float(text)
    except ValueError:
        return text if len(text) <= 60 else f"{text[:59]}…"


def number_in(text: str) -> float:
    """Return the number that a text of `NodeRan` holds, or else NaN."""
    return math.nan if isinstance(value := value_of(text), str) else value


@dataclass(frozen=True, slots=True)
class InitialInput(NodeEvent):
    """The initial node read its input.

    Parameters
    ----------
    signal : Control
        The input IFI.
    """

    signal: Control


@dataclass(frozen=True, slots=True)
class InitialActivation(NodeEvent):
    """The initial node set its clock θI.

    Parameters
    ----------
    new_t, new_k : int
        The pass and the epoch that begin, or 0 and 0 if the network stops.
    """

    new_t: int
    new_k: int


@dataclass(frozen=True, slots=True)
class InitialOutput(NodeEvent):
    """The initial node sent its output to every item node.

    Parameters
    ----------
    signal : float
        The output OFI.
    """

    signal: float


@dataclass(frozen=True, slots=True)
class ItemEvent(NodeEvent):
    """The base class of an item node's three events.

    Parameters
    ----------
    item : int
        The item i, counted from 0.
    value : float
        The result of the node function.
    """

    item: int
    value: float


@dataclass(frozen=True, slots=True)
class ItemInput(ItemEvent):
    """The node of `item` read its input IFTᵢ, which is `value`."""


@dataclass(frozen=True, slots=True)
class ItemActivation(ItemEvent):
    """The node of `item` set its state θTᵢ to `value`."""


@dataclass(frozen=True, slots=True)
class ItemOutput(ItemEvent):
    """The node of `item` sent its output OFTKᵢ, which is `value`."""


@dataclass(frozen=True, slots=True)
class KnapsackInput(NodeEvent):
    """The knapsack node read its inputs.

    Parameters
    ----------
    signals : dict[int, float]
        The input IFKᵢ of each item for which it changed.
    """

    signals: dict[int, float]


@dataclass(frozen=True, slots=True)
class KnapsackActivation(NodeEvent):
    """The knapsack node ranked the items, and moved at most one.

    Parameters
    ----------
    action : Action
        The kind of move.
    item : int
        The item that moved, or None.
    utilities : dict[int, float]
        The utility Gᵢ of each item for which it changed, or None once the item no longer competes.
    misfits : dict[int, bool]
        Whether an item that might go in is too large for the room, for each item where that
        changed.
    rates : tuple of float
        The number for each resource in G before the move: RCⱼ, CSⱼ or uⱼ.
    residual : tuple of float
        The room RCⱼ after the move. Below 0 it is −ERUⱼ.
    value : float
        The value KV after the move.
    tables_only : bool
        Whether the epoch would have ended instead under `printed`.
    also_moved : tuple of int, default ()
        Any other items that a node of your own has put in or taken out since the pass before.
    """

    action: Action
    item: int | None
    utilities: dict[int, float | None]
    misfits: dict[int, bool]
    rates: Vector
    residual: Vector
    value: float
    tables_only: bool
    also_moved: Items = ()


@dataclass(frozen=True, slots=True)
class KnapsackOutput(NodeEvent):
    """The knapsack node sent its outputs.

    Parameters
    ----------
    signal : Control
        The output OFKI.
    feedback : dict[int, float]
        The output OFKTᵢ of each item for which it is not 0.
    """

    signal: Control
    feedback: dict[int, float]


@dataclass(frozen=True, slots=True)
class EpochStarted(Event):
    """The network stands ready for the first pass of an epoch.

    Parameters
    ----------
    heuristic : str
        The name of the heuristic.
    weights : tuple of float
        The weights ω.
    fixed : tuple of int
        The items outside the core, whose nodes are switched off.
    packed : tuple of int
        The items that are in the knapsack at the start.
    residual : tuple of float
        The room RCⱼ at the start. Below 0 it is −ERUⱼ.
    value : float
        The value KV at the start.
    """

    heuristic: str
    weights: Vector
    fixed: Items
    packed: Items
    residual: Vector
    value: float


@dataclass(frozen=True, slots=True)
class EpochEnded(Event):
    """An epoch has made its packing.

    Parameters
    ----------
    value : float
        The value KV of the packing.
    packed : tuple of int
        The items in it.
    feasible : bool
        Whether it fits. That is false only if a signal or a node was changed.
    """

    value: float
    packed: Items
    feasible: bool


@dataclass(frozen=True, slots=True)
class GraphChanged(Event):
    """A node or an edge of the graph was changed during a pause.

    Parameters
    ----------
    change : str
        "added" or "removed". For a node also "replaced", or "moved" to another layer; for an edge
        also "written", if it was given a signal or a weight that no other event can hold.
    nodes : tuple of str
        The node, or the two ends of the edge.
    node_class : str, default ""
        The class of the node that is there now.
    layer : float, default 0
        Its layer.
    overrides : dict[str, str], optional
        The methods that this class overrides, each with the formula that it states, or "".
    """

    change: str
    nodes: tuple[str, ...]
    node_class: str = ""
    layer: float = 0
    overrides: dict[str, str] = field(default_factory=dict)

    @property
    def text(self) -> str:
        """The change in words, such as "the edge T2 → K is removed"."""
        kind = "edge" if len(self.nodes) > 1 else "node"
        return f"the {kind} {' → '.join(self.nodes)} is {self.change}"


@dataclass(frozen=True, slots=True)
class Intervention(Event):
    """The base class of the changes that are made by hand while a simulation is paused."""


@dataclass(frozen=True, slots=True)
class WeightSet(Intervention):
    """The weight ωᵢ of `item` was set to `weight` by hand."""

    item: int
    weight: float


@dataclass(frozen=True, slots=True)
class AlphaSet(Intervention):
    """The learning rate α was set to `alpha` by hand."""

    alpha: float


@dataclass(frozen=True, slots=True)
class SignalSet(Intervention):
    """The signal on the edge from `source` to `target` was set to `signal` by hand."""

    source: str
    target: str
    signal: float
