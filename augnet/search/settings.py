"""The options of a search, checked once."""

import copy
import math
import secrets
from dataclasses import dataclass, fields
from typing import Any, Self, TypedDict

from augnet.base import choices
from augnet.base.argument_checks import check_choice, check_number, check_whole
from augnet.base.user_errors import is_augnet_code
from augnet.errors import SettingsError, unknown
from augnet.heuristics import BUILT_IN, Heuristic, describe
from augnet.learning import Dynamic, Elite, Evolve, LearningRule, Noise, Static
from augnet.network import InitialNode, ItemNode, KnapsackNode, NodeTypes

EVOLVE_EPOCHS = 600_000
PAPER_STRATEGIES = ("none", "static", "dynamic")
# These begin with the greedy epoch and go one epoch at a time, and their names remake them.
PLAIN_STRATEGIES = (*PAPER_STRATEGIES, "noise", "elite")
# Files leave these out at their defaults, so that stored bench rows keep their keys.
_SELDOM_SET = ("attempts", "error", "spread")
_NODE_FIELDS = {"initial_node": InitialNode, "item_node": ItemNode, "knapsack_node": KnapsackNode}


class DefaultChoice(str):
    """A default value, which can be told from the same word given on purpose."""


ANY_ENGINE = DefaultChoice("fast")


class SearchKeywords(TypedDict, total=False):
    """The fields of `Settings` as keyword arguments, for editors and type checkers."""

    heuristic: str | Heuristic | type[Heuristic] | None
    strategy: str | LearningRule | type[LearningRule]
    reading: str
    epochs: int | None
    restarts: int | None
    attempts: int | None
    alpha: float | None
    rf: float
    bf: int
    error: str
    spread: float | None
    seed: int | None
    engine: str
    time_limit: float | None
    jobs: int
    initial_node: type[InitialNode]
    item_node: type[ItemNode]
    knapsack_node: type[KnapsackNode]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options of a search. The defaults are the paper's static method with both heuristics.

    Parameters
    ----------
    heuristic : {"both", "kmw", "st", "priced"} or Heuristic, optional
        The greedy rule. The default is "both", and "priced" under "evolve".
    strategy : {"static", "dynamic", "none", "noise", "elite", "evolve"} or LearningRule
        The learning rule, by default "static". The last three are our extensions.
    reading : {"tables", "printed"}, default "tables"
        The reading of the paper's equations.
    epochs : int, optional
        The different packings of one run, by default 100, or 2,000 under "noise" and "elite".
        Under "evolve" it is all epochs of the search, by default 600,000.
    restarts : int, optional
        The runs of each heuristic after its first. The default is 19, 9 under "dynamic", and 0
        under "noise" and "elite".
    attempts : int, optional
        The epochs of the whole search, repeats included. It restarts until they are spent.
    alpha : float, optional
        The learning coefficient α. The default is 0.001, and 0.0001 under "dynamic".
    rf : float, default 3
        The reinforcement factor RF. 0 turns reinforcement off.
    bf : int, default 10
        The backtracking factor BF. 0 turns backtracking off.
    error : {"on", "off"}, default "on"
        With "off", the error ε stays that of the run's first epoch.
    spread : float, optional
        How far "noise" and "elite" draw a weight from its centre. The default suits the size.
    seed : int or None, default 0
        The same seed gives the same result. None draws a fresh one, which the result reports.
    engine : {"fast", "network"}, optional
        Both give the same result. By default only a small job runs on the network.
    time_limit : float, optional
        The seconds that the search may take, the LP bound included.
    jobs : int, default 1
        The number of cores to use.
    initial_node, item_node, knapsack_node : type, optional
        Your own subclass of that node.

    Raises
    ------
    SettingsError
        If an option is of the wrong kind or out of range.

    Examples
    --------
    >>> Settings(strategy="dynamic").runs
    10
    """

    heuristic: str | Heuristic | None = None
    strategy: str | LearningRule = "static"
    reading: str = "tables"
    epochs: int | None = None
    restarts: int | None = None
    attempts: int | None = None
    alpha: float | None = None
    rf: float = 3
    bf: int = 10
    error: str = "on"
    spread: float | None = None
    seed: int | None = 0
    engine: str = ANY_ENGINE
    time_limit: float | None = None
    jobs: int = 1
    initial_node: type[InitialNode] = InitialNode
    item_node: type[ItemNode] = ItemNode
    knapsack_node: type[KnapsackNode] = KnapsackNode

    def __post_init__(self) -> None:
        self._check_numbers()
        self._check_plug_ins()
        check_choice("reading", self.reading, choices.READINGS)
        check_choice("error switch", self.error, choices.SWITCH)
        check_choice("engine", self.engine, choices.ENGINES)
        if self.heuristic is None:
            self._set("heuristic", "priced" if self.evolves else "both")
        if self.seed is None:
            self._set("seed", secrets.randbelow(2**32))

    @classmethod
    def from_options(cls, settings: Self | None = None, /, **options: Any) -> Self:
        """Make settings from options, with a helpful error for a misspelt one.

        Parameters
        ----------
        settings : Settings, optional
            The settings to begin from.
        **options
            The fields to change.

        Returns
        -------
        Settings

        Raises
        ------
        SettingsError
            If an option is unknown, of the wrong kind or out of range.
        """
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
        """Whether the strategy is `evolve`, our extension."""
        return self._is("evolve", kind=Evolve)

    @property
    def has_paper_strategy(self) -> bool:
        """Whether the strategy is one of the paper's, given by its name."""
        return isinstance(self.strategy, str) and self.strategy in PAPER_STRATEGIES

    @property
    def has_plain_strategy(self) -> bool:
        """Whether the strategy is one of the paper's, `noise` or `elite`, given by its name."""
        return isinstance(self.strategy, str) and self.strategy in PLAIN_STRATEGIES

    @property
    def plug_ins(self) -> list[object]:
        """The heuristic and the learning rule, as far as they are the user's own."""
        parts = self.heuristic, self.strategy
        return [part for part in parts if not (isinstance(part, str) or is_augnet_code(type(part)))]

    @property
    def heuristics(self) -> list[Heuristic]:
        """The heuristics whose runs alternate."""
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
        """How many runs each heuristic gets. With `attempts`, more follow while any are left."""
        if self.strategy == "none":
            return 1
        if self.restarts is not None:
            return self.restarts + 1
        if self.evolves:
            # An epoch budget must give the same result on any number of workers.
            return 2 if self.epochs or self.attempts or not self.time_limit else self.jobs
        if self.attempts or self._is("noise", "elite", kind=Noise):
            return 1
        return 10 if self.strategy == "dynamic" else 20

    @property
    def total_budget(self) -> float:
        """The epochs that all runs together may count."""
        if self.attempts and self.strategy != "none":
            return self.attempts
        return self.run_budget(0) * self.runs * len(self.heuristics)

    def heuristic_named(self, name: str) -> Heuristic:
        """Return the one of `heuristics` that has this name, or the only one there is."""
        heuristics = self.heuristics
        return next((h for h in heuristics if describe(h).name == name), heuristics[0])

    def run_budget(self, run: int) -> float:
        """Return the epochs that a run, counted from 0, may count; infinity if time ends it."""
        if self.strategy == "none":
            return 1
        if self.epochs and not self.evolves:
            return self.epochs
        has_papers_runs = self._is("static", "dynamic", kind=Static) and self.restarts is None
        if self.attempts and not has_papers_runs:
            return max(1, self._share(self.attempts, run))
        if not self.evolves:
            return 2000 if self._is("noise", "elite", kind=Noise) else 100
        if self.epochs is None and self.time_limit:
            return math.inf
        return self._share(self.epochs or EVOLVE_EPOCHS, run)

    def run_attempts(self, run: int, spent: int) -> float:
        """Return the most epochs, repeats included, of a run that begins when `spent` have run."""
        if not self.attempts:
            return math.inf
        return min(max(1, self._share(self.attempts, run)), self.attempts - spent)

    def new_rule(self) -> LearningRule:
        """Return a fresh learning rule, for one run."""
        if not isinstance(self.strategy, str):
            return copy.deepcopy(self.strategy)
        if self.evolves:
            return Evolve()
        if self.strategy in ("noise", "elite"):
            return Noise(self.spread) if self.strategy == "noise" else Elite(self.spread)
        rule = Dynamic if self.strategy == "dynamic" else Static
        alpha = rule.alpha if self.alpha is None else self.alpha
        return rule(alpha, self.rf, self.bf, error=self.error)

    def to_dict(self) -> dict[str, Any]:
        """Return the settings as JSON-ready data, in which a user's class is given by its name."""
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        data["engine"] = str(self.engine)
        if not isinstance(self.heuristic, str | None):
            data["heuristic"] = describe(self.heuristic).name
        if not isinstance(self.strategy, str):
            data["strategy"] = type(self.strategy).__name__
        for name, standard in _NODE_FIELDS.items():
            if (node := data.pop(name)) is not standard:
                data[name] = node.__name__
        for name in _SELDOM_SET:
            if data[name] == getattr(Settings, name):
                del data[name]
        return data

    def _is(self, *names: str, kind: type) -> bool:
        return self.strategy in names or isinstance(self.strategy, kind)

    def _share(self, total: int, run: int) -> int:
        share, extra = divmod(total, self.runs * len(self.heuristics))
        return share + (run < extra)

    def _check_numbers(self) -> None:
        wholes = {"epochs": 1, "restarts": 0, "attempts": 1, "seed": 0, "bf": 0, "jobs": 1}
        for name, least in wholes.items():
            if (given := getattr(self, name)) is not None or name in ("bf", "jobs"):
                check_whole(name, given, least=least)
                self._set(name, int(given))
        for name in ("alpha", "rf", "spread", "time_limit"):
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
