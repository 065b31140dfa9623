"""Choose who packs. Unless an engine is named, a small job does not wait for the compiler."""

import math
import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

from augnet.base import kernel_cache
from augnet.errors import AugnetWarning
from augnet.heuristics import KMW, ST, Priced
from augnet.learning import Evolve
from augnet.network import Network, NodeTypes
from augnet.network.engine import Engine, NetworkEngine
from augnet.problem import Problem
from augnet.search.execution import cost_model
from augnet.search.run import RunPlan
from augnet.search.settings import ANY_ENGINE, Settings, Unstated

# The seconds on the network that loading the kernels is worth, and compiling them.
WORTH_LOADING, WORTH_COMPILING = 0.5, 3.0
_OVERRUN = 1.5  # a job that proves this much longer than that changes engines midway

# By kernel, the seconds this process has spent on the network in its stead; inf once it is loaded.
# So a loop over many small jobs comes to the kernels too.
_done_without: defaultdict[str, float] = defaultdict(float)


def has_kernels(settings: Settings) -> bool:
    """Whether the fast engine knows every part of this network."""
    built_in = all(type(heuristic) in (KMW, ST, Priced) for heuristic in settings.heuristics)
    return built_in and settings.node_types == NodeTypes()


def engine_for(plan: RunPlan, epochs: float = math.inf) -> Engine:
    """The quicker engine for that many epochs outside a search, the wait for kernels included."""
    engines = Engines(plan.problem, replace(plan.settings, engine=ANY_ENGINE), attempts=epochs)
    engines.warm_up()
    engines.outgrown(epochs, going_on=False)
    return engines.of(plan)


class Engines:
    """The engines of one search, one for each heuristic.

    `attempts` is the work foreseen. The network gives up an epoch once `alarm` is true.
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
        self._kernel = "sweep.sweep" if type(settings.heuristics[0]) is Priced else "gradient.epoch"
        self._made: dict[type, Engine] = {}
        self.fast = settings.engine == "fast" and has_kernels(settings)
        self.standing_in = False  # the network, for kernels that are not worth the wait so far
        if self.fast and isinstance(settings.engine, Unstated) and not settings.evolves:
            self._weigh_the_wait()

    @property
    def name(self) -> str:
        """The engine that packs now."""
        return "fast" if self.fast else "network"

    @property
    def least_seconds(self) -> float:
        """A cautious guess at the whole search."""
        problem, settings = self._problem, self._settings
        network, kernel = cost_model.network_seconds, cost_model.kernel_seconds
        epoch = kernel(problem, settings) if self.fast else network(problem)
        return min(self._attempts * epoch / 2, settings.time_limit or math.inf)

    @property
    def compiled(self) -> bool:
        """A guess at whether `warm_up` can do without the compiler."""
        return not self.fast or kernel_cache.holds(self._kernel)

    def warm_up(self) -> None:
        """Compile or load the kernels that the search needs, so that no clock counts it."""
        if self.fast:
            self._load_kernels()
        if not self.fast:
            import_module("networkx")
        if self._settings.evolves:
            Evolve.warm_up()

    def outgrown(self, attempts: float, going_on: bool) -> bool:
        """Note epochs that were made. True if the kernels are to take over, after `warm_up`."""
        if not self.standing_in:
            return False
        seconds = attempts * cost_model.network_seconds(self._problem)
        _done_without[self._kernel] += seconds
        self._allowance -= seconds
        if going_on and self._allowance < 0:
            self.fast, self.standing_in, self._made = True, False, {}
        return self.fast

    def of(self, plan: RunPlan) -> Engine:
        """The engine for a run."""
        kind = type(plan.heuristic)
        if kind not in self._made:
            self._made[kind] = self._make(plan)
        return self._made[kind]

    def _make(self, plan: RunPlan) -> Engine:
        settings = plan.settings
        if self.fast:
            from augnet.fast import FastEngine

            return FastEngine(plan.problem, plan.bound, plan.heuristic, settings.reading)
        network = Network(plan.problem, plan.bound, settings.reading, settings.node_types)
        return NetworkEngine(network, plan.heuristic, self._alarm)

    def _weigh_the_wait(self) -> None:
        foreseen = self._attempts * cost_model.network_seconds(self._problem)
        spent, affordable = _done_without[self._kernel], (self._settings.time_limit or math.inf) / 2
        if spent + foreseen > WORTH_COMPILING or foreseen > affordable:
            return
        worth = WORTH_LOADING if self.compiled else WORTH_COMPILING
        if spent + foreseen <= worth:
            self.fast, self.standing_in = False, True
            self._allowance = min(_OVERRUN * worth - spent, affordable)

    def _load_kernels(self) -> None:
        from augnet.base import jit  # Numba loads only when it is needed

        if jit.SWITCHED_OFF:
            self.fast = False
            note = "NUMBA_DISABLE_JIT is set, so this runs on the network engine, which is slower."
            warnings.warn(note, AugnetWarning, stacklevel=5)
            return
        from augnet import fast

        fast.warm_up(self._problem, self._settings.heuristics)
        _done_without[self._kernel] = math.inf
