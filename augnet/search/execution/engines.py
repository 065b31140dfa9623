"""Choose the engine that packs. Unless one is named, a small job does not wait for the compiler."""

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
from augnet.search.run import Packing, Run, RunPlan
from augnet.search.settings import ANY_ENGINE, DefaultChoice, Settings

# The most work, in epochs × items², that is left to the network. A process that has computed for
# some seconds may be in a loop of small jobs, so it leaves only those that are over at once.
SMALL_JOB, TINY_JOB, BUSY_SECONDS = 300_000, 2_000, 6


def has_kernels(settings: Settings) -> bool:
    """Return whether the fast engine knows every part of this network."""
    built_in = all(type(heuristic) in (KMW, ST, Priced) for heuristic in settings.heuristics)
    return built_in and settings.node_types == NodeTypes()


def is_small(problem: Problem, epochs: float) -> bool:
    """Return whether the network makes that many epochs sooner than the kernels are ready."""
    most = SMALL_JOB if time.process_time() < BUSY_SECONDS else TINY_JOB
    return epochs * problem.n**2 <= most and "augnet.fast" not in sys.modules


def engine_for(plan: RunPlan, epochs: float) -> Engine:
    """Return the engine for that many epochs of a run's heuristic, ready to pack."""
    settings = replace(plan.settings, engine=ANY_ENGINE, strategy="none", time_limit=None)
    engines = Engines(plan.problem, settings, epochs=epochs)
    engines.warm_up()
    return engines.of(plan)


class Engines:
    """The engines of a search, one for each heuristic. `alarm` can end an epoch on the network."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        alarm: Callable[[], object] = bool,
        epochs: float | None = None,
    ) -> None:
        self._problem, self._settings, self._alarm = problem, settings, alarm
        self._made: dict[type, Engine] = {}
        epochs = epochs or settings.total_budget
        may_choose = isinstance(settings.engine, DefaultChoice)
        in_a_hurry = settings.evolves or settings.time_limit
        small = may_choose and not in_a_hurry and is_small(problem, epochs)
        can_compile = has_kernels(settings) and find_spec("numba")
        self.name = str(settings.engine) if can_compile and not small else "network"

    def warm_up(self) -> None:
        """Compile or load all that the search needs, so that no clock counts that."""
        if self.name == "fast" and import_module("augnet.base.jit").SWITCHED_OFF:
            self.name = "network"
            note = "NUMBA_DISABLE_JIT is set, so this runs on the network engine, which is slower."
            warnings.warn(note, AugnetWarning, stacklevel=5)
        if self.name == "fast":
            from augnet import fast  # Numba loads only when it is needed

            fast.warm_up(self._problem, self._settings.heuristics)
        else:
            import_module("networkx")
        if self._settings.evolves:
            Evolve.warm_up()

    def of(self, plan: RunPlan) -> Engine:
        """Return the engine for a run."""
        if (kind := type(plan.heuristic)) not in self._made:
            self._made[kind] = self._make(plan)
        return self._made[kind]

    def pack(self, run: Run, weights: Weights) -> Packing:
        """Run the next epoch, or batch of epochs, of a run."""
        return batches.pack(self.of(run.plan), weights)

    def _make(self, plan: RunPlan) -> Engine:
        settings = plan.settings
        if self.name == "fast":
            from augnet.fast import FastEngine

            return FastEngine(plan.problem, plan.bound, plan.heuristic, settings.reading)
        network = Network(plan.problem, plan.bound, settings.reading, settings.node_types)
        return NetworkEngine(network, plan.heuristic, self._alarm)
