"""What a trace stores beside events: its header, and sweeps over the layer of item nodes."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.heuristics import HeuristicInfo
from augnet.network.events import ItemEvent
from augnet.network.signals import item_name
from augnet.problem import Problem


@dataclass(frozen=True)
class EpochContext:
    """How a search stood as an epoch began, for a trace that leaves out the epochs before it."""

    run: int
    alpha: float | None
    weights: tuple[float, ...]  # as learning left them
    previous_packed: tuple[int, ...]
    best_epoch: int | None
    best_value: float | None
    best_packed: tuple[int, ...]


class OwnClass(NamedTuple):
    """A user's node class. `overrides` is None where a trace does not say what it overrides."""

    name: str
    overrides: dict[str, str] | None


@dataclass(frozen=True)
class Header:
    """What holds for a whole trace.

    Attributes
    ----------
    problem : Problem
        The problem that was run.
    settings : dict
        The options, as `Settings.to_dict` gives them.
    upper_bound : float
        The LP bound UB.
    prices : tuple of float
        The LP's price of each resource.
    heuristics : tuple of HeuristicInfo
        The heuristics that were used.
    excerpt : bool, default False
        Whether the trace holds only some epochs of a longer search.
    contexts : dict of int to EpochContext
        For each replayed epoch, by its k, how the search stood as it began.
    overrides : dict of str to dict
        For each option that names a node class of yours, such as "item_node", the methods that it
        overrides, each with the formula that it states, or "". Early traces lack this.
    """

    problem: Problem
    settings: dict[str, Any]
    upper_bound: float
    prices: tuple[float, ...]
    heuristics: tuple[HeuristicInfo, ...]
    excerpt: bool = False
    contexts: dict[int, EpochContext] = field(default_factory=dict)
    overrides: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def own_nodes(self) -> dict[str, OwnClass]:
        """The class of each node that began as one of yours, by the node's name."""
        items, found = map(item_name, range(self.problem.n)), dict[str, OwnClass]()
        for option, names in (("initial_node", "I"), ("item_node", items), ("knapsack_node", "K")):
            if kind := self.settings.get(option):
                found |= dict.fromkeys(names, OwnClass(kind, self.overrides.get(option)))
        return found

    @property
    def graph_edited(self) -> bool:
        """Whether nodes or edges were changed by hand, so that no epoch can be run again."""
        return "graph" in self.settings

    @property
    def own_network(self) -> bool:
        """Whether the network differs from the paper's, by an edit or by a node class of yours."""
        return self.graph_edited or any(name.endswith("_node") for name in self.settings)

    def require_figure_1(self, view: str) -> None:
        """Raise `SettingsError` if the graph was edited, since `view` draws the paper's network."""
        if self.graph_edited:
            raise SettingsError(
                f"{view} shows the paper's network, and this run was made on an edited graph. "
                "Read it as text, with augnet trace or augnet.view.text, or plot its convergence."
            )

    def with_edited_graph(self) -> Self:
        """Return this header with `graph_edited` set. The mark is saved among the settings."""
        return replace(self, settings=self.settings | {"graph": "edited"})


@dataclass(slots=True)
class Sweep:
    """The same function of consecutive item nodes, stored as what changed.

    Attributes
    ----------
    kind : type
        `ItemInput`, `ItemActivation` or `ItemOutput`.
    k, t : int
        The epoch and the pass.
    first, count : int
        The first item, counted from 0, and the number of items.
    changes : dict of int to float
        The result of each item for which it differs from the pass before.
    """

    kind: type[ItemEvent]
    k: int
    t: int
    first: int
    count: int = 0
    changes: dict[int, float] = field(default_factory=dict)

    @property
    def items(self) -> range:
        """The items whose function ran."""
        return range(self.first, self.first + self.count)


# One line of a saved trace, and one frame of a signal-level animation.
Phase = Event | Sweep
