"""The `Engine` protocol, which turns weights into a packing, and the network as an engine."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.core import Core
from augnet.heuristics import Heuristic
from augnet.network.graph import Network
from augnet.network.scheduler import Scheduler


class Engine(Protocol):
    """An engine runs epochs. The score of a packing is KV in the units of `problem.value_grid`."""

    def pack(self, weights: Floats) -> tuple[Flags, int]:
        """Run one epoch; return the packing and its score."""

    def pack_batch(self, weights: Floats, core: Core) -> tuple[Flags, Integers]:
        """Run an epoch for each row of weights, on the core's free items alone."""


class EpochInterrupted(Exception):
    """The alarm went off within an epoch, which on a large network can take a minute."""

    def __init__(self, half_packed: Flags) -> None:
        self.partial_packing = half_packed  # what was in the knapsack, if that fits
        self.finished: list[tuple[Flags, int]] = []  # the epochs of its batch before it


class NetworkEngine:
    """The engine that runs the network itself. The fast engine is tested against it.

    `alarm` is called after each pass, and interrupts the epoch by returning true.
    """

    def __init__(
        self, network: Network, heuristic: Heuristic, alarm: Callable[[], object] = lambda: False
    ) -> None:
        self.network, self.heuristic, self._alarm = network, heuristic, alarm
        self.scheduler = Scheduler(network, judge=lambda: True)
        self.scheduler.paused = False

    def pack(self, weights: Floats, core: Core | None = None) -> tuple[Flags, int]:
        """Run one epoch, and return the packing and its score."""
        self.network.prepare(self.heuristic, weights, core)
        scheduler, knapsack = self.scheduler, self.network.knapsack.knapsack
        ended = scheduler.epochs_ended
        scheduler.run(until=lambda: scheduler.epochs_ended > ended or self._alarm())
        if scheduler.epochs_ended == ended and not scheduler.halted:
            raise EpochInterrupted(np.array(knapsack.packed) & (not knapsack.overfull))
        return np.array(knapsack.packed), knapsack.value_units

    def pack_batch(self, weights: Floats, core: Core) -> tuple[Flags, Integers]:
        """Run an epoch for each row of weights, on the core's free items alone."""
        finished: list[tuple[Flags, int]] = []
        try:
            for row in weights:
                finished.append(self.pack(row, core))
        except EpochInterrupted as cut:
            cut.finished = finished
            raise
        packed, scores = zip(*finished, strict=True)
        return np.array(packed)[:, core.free], np.array(scores, np.int64)
