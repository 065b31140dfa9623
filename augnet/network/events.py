"""The network's events: one for each node function, and the marks around an epoch.

Items are counted from 0. A dict from item to number lists only what changed since the last pass.
"""

from dataclasses import dataclass

from augnet.base.event import Event
from augnet.network.signals import Action, Control

Vector = tuple[float, ...]
Items = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class NodeEvent(Event):
    """Base of the events that stand for one node function."""


@dataclass(frozen=True, slots=True)
class InitialInput(NodeEvent):
    """I read IFI."""

    signal: Control


@dataclass(frozen=True, slots=True)
class InitialActivation(NodeEvent):
    """I set its clock θI."""

    new_t: int
    new_k: int


@dataclass(frozen=True, slots=True)
class InitialOutput(NodeEvent):
    """I sent OFI to every item."""

    signal: int


@dataclass(frozen=True, slots=True)
class ItemEvent(NodeEvent):
    """Base of an item node's three events."""

    item: int
    value: float


@dataclass(frozen=True, slots=True)
class ItemInput(ItemEvent):
    """Tᵢ read IFTᵢ."""


@dataclass(frozen=True, slots=True)
class ItemActivation(ItemEvent):
    """Tᵢ set θTᵢ."""


@dataclass(frozen=True, slots=True)
class ItemOutput(ItemEvent):
    """Tᵢ sent OFTKᵢ."""


@dataclass(frozen=True, slots=True)
class KnapsackInput(NodeEvent):
    """K read IFKᵢ."""

    signals: dict[int, float]


@dataclass(frozen=True, slots=True)
class KnapsackActivation(NodeEvent):
    """K ranked the items and moved `item`. `residual` and `value` are RCⱼ and KV afterwards."""

    action: Action
    item: int | None
    utilities: dict[int, float | None]  # Gᵢ; None once an item no longer competes
    misfits: dict[int, bool]  # whether an item that might go in is too large for RC
    rates: Vector  # the number for each resource in G: RCⱼ, CSⱼ or uⱼ
    residual: Vector
    value: float
    tables_only: bool  # under `printed` the epoch would have ended instead


@dataclass(frozen=True, slots=True)
class KnapsackOutput(NodeEvent):
    """K sent OFKI, and OFKTᵢ: `feedback` lists the ones that are not 0."""

    signal: Control
    feedback: dict[int, int]


@dataclass(frozen=True, slots=True)
class EpochStarted(Event):
    """How the network stands before an epoch's first pass."""

    heuristic: str
    weights: Vector
    fixed: Items  # outside the core
    packed: Items
    residual: Vector
    value: float


@dataclass(frozen=True, slots=True)
class EpochEnded(Event):
    """The epoch's packing. It is infeasible only if a signal or a node was tampered with."""

    value: float
    packed: Items
    feasible: bool


@dataclass(frozen=True, slots=True)
class Intervention(Event):
    """Base of the changes made by hand while a simulation is paused."""


@dataclass(frozen=True, slots=True)
class WeightSet(Intervention):
    """ωᵢ was set by hand."""

    item: int
    weight: float


@dataclass(frozen=True, slots=True)
class AlphaSet(Intervention):
    """α was set by hand."""

    alpha: float


@dataclass(frozen=True, slots=True)
class SignalSet(Intervention):
    """The signal on an edge was set by hand."""

    source: str
    target: str
    signal: float
