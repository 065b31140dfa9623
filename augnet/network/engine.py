"""An engine does one thing: weights in, packing out."""

from typing import Protocol

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.heuristics import Heuristic
from augnet.network.graph import Network
from augnet.network.scheduler import Scheduler
from augnet.problem.core import Core


class Engine(Protocol):
    """A score is KV in the whole units of `problem.value_grid`."""

    def pack(self, weights: Floats) -> tuple[Flags, int]:
        """Run one epoch; return the packing and its score."""

    def pack_batch(self, weights: Floats, core: Core) -> tuple[Flags, Integers]:
        """Run an epoch for each row of weights, on the core's free items alone."""


class NetworkEngine:
    """The network as an engine: the standard that the fast one is held to."""

    def __init__(self, network: Network, heuristic: Heuristic) -> None:
        self.network, self.heuristic = network, heuristic
        self.scheduler = Scheduler(network, judge=lambda: True)

    def pack(self, weights: Floats, core: Core | None = None) -> tuple[Flags, int]:
        self.network.prepare(self.heuristic, weights, core)
        ended = self.scheduler.epochs_ended
        while self.scheduler.epochs_ended == ended and not self.scheduler.halted:
            self.scheduler.run_pass()
        knapsack = self.network.knapsack.knapsack
        return np.array(knapsack.packed), knapsack.value_units

    def pack_batch(self, weights: Floats, core: Core) -> tuple[Flags, Integers]:
        packed, scores = zip(*(self.pack(row, core) for row in weights), strict=True)
        return np.array(packed)[:, core.free], np.array(scores)
