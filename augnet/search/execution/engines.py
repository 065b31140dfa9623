"""Choose the engine that packs. Unless one is named, a small job does not wait for the compiler."""

import math
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec

from augnet.errors import AugnetWarning
from augnet.heuristics import KMW, ST, Priced
from augnet.learning import Evolve
from augnet.learning.protocol import Weights
from augnet.network import Network, NodeTypes
from augnet.network.engine import Engine, NetworkEngine
from augnet.problem import Problem
from augnet.search import batches
from augnet.search.execution import cost_model
from augnet.search.run import Run, RunPlan
from augnet.search.run_log import Packing
from augnet.search.settings import ANY_ENGINE, DefaultChoice, Settings

# The seconds on the network that are worth as much as loading the kernels, and compiling them.
WORTH_LOADING, WORTH_COMPILING = 0.8, 3.0
# A process that has computed for as long as compiling takes may be in a loop of small jobs. It then
# takes the kernels, except for a job that is over at once anyway.
LONG_LIVED_SECONDS, NEGLIGIBLE_SECONDS = 6.0, 0.01
_OVERRUN = 1.5  # a job that proves this many times longer than the wait changes engines midway


def has_kernels(settings: Settings) -> bool:
    """Return whether the fast engine knows every part of this network."""
    built_in = all(type(heuristic) in (KMW, ST, Priced) for heuristic in settings.heuristics)
    return built_in and settings.node_types == NodeTypes()


def engine_for(plan: RunPlan, epochs: float = math.inf) -> Engine:
    """Return the engine that makes that many epochs soonest, the wait for its kernels included."""
    settings = replace(plan.settings, engine=ANY_ENGINE, strategy="none")
    engines = Engines(plan.problem, settings, attempts=epochs)
    engines.warm_up()
    return engines.of(plan)


class Engines:
    """The engines of one search, one for each heuristic.

    `attempts` is the expected number of epochs. The network gives up an epoch once `alarm` returns
    something true.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        alarm: Callable[[], object] = bool,
        attempts: float | None = None,
    ) -> None:
        self._problem, self._settings, self._alarm = problem, settings, alarm
        self._attempts = attempts or cost_model.likely_attempts(problem, settings)
        self._made: dict[type, Engine] = {}
        self.fast = settings.engine == "fast" and has_kernels(settings) and bool(find_spec("numba"))
        self.standing_in = False  # the network packs, for the kernels are not worth the wait so far
        if self.fast and isinstance(settings.engine, DefaultChoice) and not settings.evolves:
            self._weigh_the_wait()

    @property
    def name(self) -> str:
        """The name of the engine that packs now."""
        return "fast" if self.fast else "network"

    @property
    def least_seconds(self) -> float:
        """A low estimate of the time that the whole search takes."""
        problem, settings = self._problem, self._settings
        network, kernel = cost_model.network_seconds, cost_model.kernel_seconds
        epoch = kernel(problem, settings) if self.fast else network(problem)
        return min(self._attempts * epoch / 2, settings.time_limit or math.inf)

    @property
    def compiled(self) -> bool:
        """Whether `warm_up` can probably do without the compiler."""
        if not self.fast:
            return True
        from augnet.base import kernel_cache  # a browser lacks what that imports

        is_priced = type(self._settings.heuristics[0]) is Priced
        kernel = "priced_kernel.sweep" if is_priced else "kmw_st_kernel.epoch"
        return kernel_cache.holds(kernel)

    def warm_up(self) -> None:
        """Compile or load the kernels that the search needs, so that no clock counts that."""
        if self.fast:
            self._load_kernels()
        if not self.fast:
            import_module("networkx")
        if self._settings.evolves:
            Evolve.warm_up()

    def outgrown(self, attempts: int) -> bool:
        """Count epochs that were made. True means that the kernels take over, after `warm_up`."""
        if not self.standing_in:
            return False
        self._allowance -= attempts * cost_model.network_seconds(self._problem)
        if self._allowance < 0:
            self.fast, self.standing_in, self._made = True, False, {}
        return self.fast

    def of(self, plan: RunPlan) -> Engine:
        """Return the engine for a run."""
        kind = type(plan.heuristic)
        if kind not in self._made:
            self._made[kind] = self._make(plan)
        return self._made[kind]

    def pack(self, run: Run, weights: Weights) -> Packing:
        """Run the next epoch, or batch of epochs, of a run."""
        engine = self._made.get(type(run.plan.heuristic)) or self.of(run.plan)
        return batches.pack(engine, weights)

    def _make(self, plan: RunPlan) -> Engine:
        settings = plan.settings
        if self.fast:
            from augnet.fast import FastEngine

            return FastEngine(plan.problem, plan.bound, plan.heuristic, settings.reading)
        network = Network(plan.problem, plan.bound, settings.reading, settings.node_types)
        return NetworkEngine(network, plan.heuristic, self._alarm)

    def _weigh_the_wait(self) -> None:
        expected = self._attempts * cost_model.network_seconds(self._problem)
        affordable = (self._settings.time_limit or math.inf) / 2
        if expected > min(WORTH_COMPILING, affordable) or _kernels_are_due(expected):
            return
        worth = WORTH_LOADING if self.compiled else WORTH_COMPILING
        if expected <= worth:
            self.fast, self.standing_in = False, True
            self._allowance = min(_OVERRUN * worth, affordable)

    def _load_kernels(self) -> None:
        from augnet.base import jit  # Numba loads only when it is needed

        if jit.SWITCHED_OFF:
            self.fast = False
            note = "NUMBA_DISABLE_JIT is set, so this runs on the network engine, which is slower."
            warnings.warn(note, AugnetWarning, stacklevel=5)
            return
        from augnet import fast

        fast.warm_up(self._problem, self._settings.heuristics)


def _kernels_are_due(network_seconds: float) -> bool:
    """Return whether this process has loaded the kernels, or has worked long enough to."""
    is_long_lived = time.process_time() > LONG_LIVED_SECONDS
    return "augnet.fast" in sys.modules or (is_long_lived and network_seconds > NEGLIGIBLE_SECONDS)
