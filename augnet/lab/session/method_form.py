"""Turn the fields of the Method panel into `Settings`, and back.

A page sends only text, and may only choose among the names that are offered.
"""

import copy
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from augnet.base.choices import HEURISTICS, READINGS, STRATEGIES
from augnet.base.typed_data import Data, entry
from augnet.errors import AugnetError, SettingsError, unknown
from augnet.explain.labels.titles import OUR_STRATEGIES, heuristic_name, option_name
from augnet.heuristics import describe
from augnet.lab.session.problem_table import FieldError, parse_number
from augnet.learning import Dynamic, Static
from augnet.learning.elite import ROUND
from augnet.search import Settings

# Each field of the Method panel: its label, a few words on it, and its term in the glossary.
FIELDS = {
    "heuristic": ("Heuristic", "who packs", ""),
    "strategy": ("Strategy", "how the weights learn", ""),
    "reading": ("Reading", "of the paper", ""),
    "alpha": ("Step size (α)", "how far weights move", "α"),
    "rf": ("Reinforce (RF)", "after a gain; 0 is off", "RF"),
    "bf": ("Backtrack (BF)", "when idle; 0 is off", "BF"),
    "error": ("Error term (ε)", "sets the step's length", "ε"),
    "spread": ("Spread (s)", "of the random draws", "s"),
    "seed": ("Seed", "for the random steps", ""),
    "epochs": ("Epochs", "repeats do not count", "repeat"),
    "restarts": ("Restarts", "from ω = 1", "run"),
    "attempts": ("Attempts", "epochs in all, with repeats", "repeat"),
}
CHOICES = ("heuristic", "strategy", "reading")
NUMBERS = tuple(name for name in FIELDS if name not in CHOICES)  # left empty, each has a default
TYPED_RULE = "My rule"  # the heuristic that is typed into the one-file lab
_NOT_RUN = f'"{TYPED_RULE}" is typed code, which never runs unasked. Open Your rule and press Run.'
_EPOCHS, _EVOLVE_EPOCHS = 3, 40
_LABELS = {"none": "none (greedy alone)"} | OUR_STRATEGIES


def default_numbers(strategy: object) -> Data:
    """Return what each empty field stands for. One that the strategy does not use is left out."""
    if strategy == "none":
        return {}
    numbers: Data = {"seed": 0, "epochs": _EVOLVE_EPOCHS if strategy == "evolve" else _EPOCHS}
    if isinstance(strategy, str) and strategy in ("static", "dynamic"):
        rule = Static if strategy == "static" else Dynamic
        numbers = {"alpha": rule.alpha, "rf": rule.rf, "bf": rule.bf, "error": None, **numbers}
    elif strategy in ("noise", "elite"):
        numbers = {"spread": None, **numbers}
    return {**numbers, "restarts": 0, "attempts": None}


def budget_of(settings: Settings) -> Data:
    """Return the epochs and restarts of a search, spelled out: the lab's own defaults are less."""
    if settings.attempts:
        return {}
    sharers = settings.runs * len(settings.heuristics) if settings.evolves else 1
    return {"epochs": int(settings.run_budget(0)) * sharers, "restarts": settings.runs - 1}


def _paper_fields(strategy: str) -> Data:
    settings = Settings(strategy=strategy)
    budget = {name: _text(number) for name, number in budget_of(settings).items()}
    return {"strategy": strategy, "heuristic": settings.heuristic, "attempts": "", **budget}


class MethodForm:
    """All the methods that one lab offers, and the one that it opens with: `Settings` options."""

    def __init__(
        self, options: Mapping[str, Any], heuristics: Iterable[Any], strategies: Iterable[Any]
    ) -> None:
        given = {name: value for name, value in options.items() if value is not None}
        if "time_limit" in given:
            raise SettingsError(
                "The lab takes no time limit, so that every run can be repeated. Give it a number "
                "of epochs; a long run has a Stop button."
            )
        given.setdefault("heuristic", "priced" if given.get("strategy") == "evolve" else "kmw")
        self.base = Settings.from_options(**{**options, **given, "jobs": 1})
        built_in = zip(CHOICES, (HEURISTICS, STRATEGIES, READINGS), strict=True)
        self._offered = {role: Data({name: name for name in names}) for role, names in built_in}
        self.load_typed: Callable[[str], Any] | None = None  # only the one-file lab runs code
        self.first = {name: self._add_choice(name, getattr(self.base, name)) for name in CHOICES}
        for name in NUMBERS:
            self.first[name] = _text(getattr(self.base, name)) if name in options else ""
        for role, others in (("heuristic", heuristics), ("strategy", strategies)):
            for other in others:
                self._add_choice(role, getattr(Settings.from_options(**{role: other}), role))

    def offered(self, role: str, name: str, code: str) -> Any:
        """Return the choice of that name, or raise a `FieldError`. `code` is the typed rule's."""
        if name in (offered := self._offered[role]):
            return offered[name]
        if (role, name) != ("heuristic", TYPED_RULE) or not self.load_typed:
            raise FieldError({role: unknown(role, name, offered)})
        if not code:  # the page leaves it out until Run is pressed
            raise FieldError({role: _NOT_RUN})
        return self.load_typed(code)

    def menu(self) -> Data:
        """Return the page's labels and choices, and each strategy's default and full budget."""
        return {
            "fields": FIELDS,
            "paperBudget": {name: _paper_fields(name) for name in ("static", "dynamic")},
            "choices": {
                role: [[name, _LABELS.get(name) or heuristic_name(name)] for name in offered]
                for role, offered in self._offered.items()
            }
            | {"error": [["", "on"], ["off", "off (stays the first)"]]},
            "defaults": {
                name: {key: _text(number) for key, number in default_numbers(strategy).items()}
                for name, strategy in self._offered["strategy"].items()
            },
        }

    def options(self, method: Data) -> Data:
        """Return the options that the fields stand for. A `FieldError` names every bad one."""
        options: Data = {role: entry(method, role, str) for role in CHOICES}
        code, faults = entry(method, "code", str, ""), {}
        chosen = {role: self.offered(role, name, code) for role, name in options.items()}
        defaults = default_numbers(chosen["strategy"])
        for name in defaults:
            try:
                if text := entry(method, name, str, "").strip():
                    options[name] = _number(name, text)
            except AugnetError as error:
                faults[name] = f"{option_name(name)}: {str(error).rstrip('.')}."
        if faults:
            raise FieldError(faults)
        if options["strategy"] == "elite" and "epochs" not in options:
            options.setdefault("attempts", ROUND + 1)  # long enough to show it learn
        if defaults and "attempts" not in options:  # `Settings` would take far more
            options |= {name: options.get(name, defaults[name]) for name in ("epochs", "restarts")}
        return options

    def settings(self, options: Data, code: str) -> Settings:
        """Return the settings, with a copy of the heuristic so that no two runs share its state."""
        chosen = {role: self.offered(role, options[role], code) for role in CHOICES}
        try:
            chosen["heuristic"] = copy.deepcopy(chosen["heuristic"])
        except TypeError:  # it holds a lock, a file or a module
            chosen["heuristic"] = copy.copy(chosen["heuristic"])
        numbers = {name: options.get(name, getattr(Settings, name)) for name in NUMBERS}
        return Settings.from_options(self.base, **chosen, **numbers)

    def in_full(self, options: Data) -> dict[str, str]:
        """Return every option that counts as text, those left at their default too."""
        full = default_numbers(self._offered["strategy"][options["strategy"]]) | options
        return {name: _text(full[name]) for name in FIELDS if full.get(name) is not None}

    def _add_choice(self, role: str, choice: Any) -> str:
        if isinstance(choice, str):
            return choice
        name = describe(choice).name if role == "heuristic" else type(choice).__name__
        while self._offered[role].setdefault(name, choice) is not choice:
            name += "′"
        return name


def _number(name: str, text: str) -> float | str:
    number: float | str = text
    if name != "error":
        number = int(text[:99]) if text.isdecimal() else parse_number(text, "setting")
    Settings.from_options(**{name: number})
    return number


def _text(number: float | str | None) -> str:
    return "" if number in (None, "on") else str(number).removesuffix(".0")
