"""Everything that steers a search, checked once."""

import copy
import math
import secrets
from dataclasses import dataclass, fields
from typing import Any, Self

from augnet.base import choices
from augnet.base.argument_checks import check_choice, check_number, check_whole
from augnet.errors import SettingsError, unknown
from augnet.heuristics import BUILT_IN, Heuristic, describe
from augnet.learning import Dynamic, Evolve, LearningRule, Static
from augnet.network import InitialNode, ItemNode, KnapsackNode, NodeTypes

EVOLVE_EPOCHS = 600_000
_RESTARTS = {"none": 0, "static": 19, "dynamic": 9}
_NODE_FIELDS = {"initial_node": InitialNode, "item_node": ItemNode, "knapsack_node": KnapsackNode}


class Unstated(str):
    """A default, which can be told from the same word given on purpose."""


ANY_ENGINE = Unstated("fast")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The defaults are the paper's static method, best of both heuristics.

    None leaves a field to the strategy. `epochs` counts the different packings of one run; under
    `evolve` it counts every epoch, and is shared among the runs.
    """

    heuristic: str | Heuristic | None = None
    strategy: str | LearningRule = "static"
    reading: str = "tables"
    epochs: int | None = None
    restarts: int | None = None
    alpha: float | None = None
    rf: float = 3
    bf: int = 10
    seed: int | None = 0  # None draws a fresh one, which the result reports
    engine: str = ANY_ENGINE  # fast, but a small job is left to the network unless it is named
    time_limit: float | None = None
    jobs: int = 1
    initial_node: type[InitialNode] = InitialNode
    item_node: type[ItemNode] = ItemNode
    knapsack_node: type[KnapsackNode] = KnapsackNode

    def __post_init__(self) -> None:
        self._check_numbers()
        self._check_plug_ins()
        check_choice("reading", self.reading, choices.READINGS)
        check_choice("engine", self.engine, choices.ENGINES)
        if self.heuristic is None:
            self._set("heuristic", "priced" if self.evolves else "both")
        if self.seed is None:
            self._set("seed", secrets.randbelow(2**32))

    @classmethod
    def from_options(cls, settings: Self | None = None, /, **options: Any) -> Self:
        """`settings` with `options` laid over it."""
        names = [field.name for field in fields(cls)]
        for name in options:
            if name not in names:
                raise SettingsError(unknown("option", name, names))
        if settings is None:
            return cls(**options)
        if not isinstance(settings, cls):
            raise SettingsError(f"Options go by name, as in heuristic={settings!r}.")
        return cls(**{name: getattr(settings, name) for name in names} | options)

    @property
    def evolves(self) -> bool:
        """Whether the strategy is population learning."""
        return self.strategy == "evolve" or isinstance(self.strategy, Evolve)

    @property
    def heuristics(self) -> list[Heuristic]:
        """The heuristics that take turns."""
        if isinstance(self.heuristic, str | None):
            names = ["kmw", "st"] if self.heuristic == "both" else [str(self.heuristic)]
            return [BUILT_IN[name] for name in names]
        return [self.heuristic]

    @property
    def node_types(self) -> NodeTypes:
        """The classes the network is built from."""
        return NodeTypes(self.initial_node, self.item_node, self.knapsack_node)

    @property
    def runs(self) -> int:
        """How many runs each heuristic gets."""
        if self.strategy == "none":
            return 1
        if self.restarts is not None:
            return self.restarts + 1
        if self.evolves:
            # An epoch budget must give the same result on any number of workers.
            return 2 if self.epochs or not self.time_limit else self.jobs
        return 1 + _RESTARTS[self.strategy if isinstance(self.strategy, str) else "static"]

    def run_budget(self, run: int) -> float:
        """How many epochs the search's `run`th run, counted from 0, may count."""
        if not self.evolves:
            return 1 if self.strategy == "none" else self.epochs or 100
        if self.epochs is None and self.time_limit:
            return math.inf
        share, extra = divmod(self.epochs or EVOLVE_EPOCHS, self.runs * len(self.heuristics))
        return share + (run < extra)

    def new_rule(self) -> LearningRule:
        """A fresh learning rule, for one run."""
        if not isinstance(self.strategy, str):
            return copy.deepcopy(self.strategy)
        if self.evolves:
            return Evolve()
        rule = Dynamic if self.strategy == "dynamic" else Static
        return rule(rule.alpha if self.alpha is None else self.alpha, self.rf, self.bf)

    def to_dict(self) -> dict[str, Any]:
        """The settings as JSON-ready data. A plug-in is given by its name."""
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        data["engine"] = str(self.engine)
        if not isinstance(self.heuristic, str | None):
            data["heuristic"] = describe(self.heuristic).name
        if not isinstance(self.strategy, str):
            data["strategy"] = type(self.strategy).__name__
        for name, standard in _NODE_FIELDS.items():
            if (node := data.pop(name)) is not standard:
                data[name] = node.__name__
        return data

    def _check_numbers(self) -> None:
        for name, least in {"epochs": 1, "restarts": 0, "seed": 0, "bf": 1, "jobs": 1}.items():
            if (given := getattr(self, name)) is not None or name in ("bf", "jobs"):
                check_whole(name, given, least=least)
                self._set(name, int(given))
        for name in ("alpha", "rf", "time_limit"):
            if (given := getattr(self, name)) is not None or name == "rf":
                check_number(name, given, positive=name == "time_limit")
                self._set(name, float(given))

    def _check_plug_ins(self) -> None:
        for name, names, methods in (
            ("heuristic", choices.HEURISTICS, ["utility"]),
            ("strategy", choices.STRATEGIES, ["start", "learn"]),
        ):
            given = getattr(self, name)
            if isinstance(given, str):
                check_choice(name, given, names)
            elif all(callable(getattr(given, method, None)) for method in methods):
                self._set(name, given() if isinstance(given, type) else given)
            elif given is not None or name == "strategy":
                raise SettingsError(
                    f"{name} must be one of {', '.join(names)}, or an object with "
                    f"{' and '.join(f'{method}()' for method in methods)}, not {given!r}."
                )
        for name, standard in _NODE_FIELDS.items():
            given = getattr(self, name)
            if not (isinstance(given, type) and issubclass(given, standard)):
                raise SettingsError(f"{name} must be a subclass of {standard.__name__}.")

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)
