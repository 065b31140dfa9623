"""Sort the items of a run for a grid of items by epochs, and fold away those that never move."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.base.number_format import counted
from augnet.explain.explanation import join_names
from augnet.problem import Problem

_MOST_NAMED = 3  # more items that never move are only counted


class ItemGroup(NamedTuple):
    """Some rows of the grid. `is_gain` marks those in which the best and first packings differ."""

    label: str
    items: tuple[int, ...]
    is_gain: bool


@dataclass(frozen=True, eq=False)
class ItemGrid:
    """The items that come and go in a run, by the run's columns. Items count from 0.

    Attributes
    ----------
    groups : tuple of ItemGroup
        From the first packing to the best, those that came in and those that dropped out; then the
        others, the most often packed first. An empty group is left out.
    packed : ndarray of bool
        A row for each item of the groups, in order. A fold shows its last epoch.
    weights : ndarray of float or None
        The same for ω, or None if the weights of a rule of your own cannot be had again.
    always, never : tuple of int
        The items that every epoch of the run packs, and those that none does.
    always_label, never_label : str
        Such as "always in: 21 items".
    """

    groups: tuple[ItemGroup, ...]
    packed: Flags
    weights: Floats | None
    always: tuple[int, ...]
    never: tuple[int, ...]
    always_label: str
    never_label: str

    @property
    def items(self) -> list[int]:
        """The item of each row."""
        return [item for group in self.groups for item in group.items]

    @property
    def weight_range(self) -> tuple[float, float]:
        """The ends of a log scale about ω = 1 that holds 19 weights in 20, so as to show most."""
        if self.weights is None or not self.weights.size:
            return 1, 1
        distances = np.abs(np.log(self.weights))
        reach = np.quantile(distances, 0.95) or distances.max()
        return float(np.exp(-reach)), float(np.exp(reach))


def item_grid(problem: Problem, packed: Flags, weights: Floats | None, best: int) -> ItemGrid:
    """Return the grid of a run. `packed` and `weights` have a row for each of its columns."""
    share, first, last = packed.mean(axis=0), packed[0], packed[best]
    moving = (share > 0) & (share < 1)
    by_share = np.argsort(-share, kind="stable")
    groups = []
    for label, members in (
        ("{} came in", last & ~first),
        ("{} dropped out", first & ~last),
        ("{} come and go", moving & (first == last)),
    ):
        if items := tuple(by_share[members[by_share]].tolist()):
            is_gain = bool(first[items[0]] != last[items[0]])
            if not is_gain and len(items) == 1:
                label = "1 comes and goes"
            groups.append(ItemGroup(label.format(len(items)), items, is_gain))
    rows = [item for group in groups for item in group.items]
    always, never = (tuple(np.flatnonzero(share == end).tolist()) for end in (1, 0))
    return ItemGrid(
        groups=tuple(groups),
        packed=packed[:, rows].T,
        weights=None if weights is None else weights[:, rows].T,
        always=always,
        never=never,
        always_label=f"always in: {_named(problem, always)}",
        never_label=f"never in: {_named(problem, never)}",
    )


def _named(problem: Problem, items: tuple[int, ...]) -> str:
    names = join_names(problem, items, _MOST_NAMED)
    return names if len(names) <= 40 else counted(len(items), "item")
