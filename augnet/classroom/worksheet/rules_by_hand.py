"""Check that a heuristic and a learning rule can be worked by hand, and round the rule's draws."""

import copy
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NoReturn, Self, cast

import numpy as np

from augnet.base.arrays import Floats
from augnet.classroom.problems.screening import users_code
from augnet.errors import SettingsError
from augnet.explain.labels.typeset import symbols_in
from augnet.heuristics import Heuristic, HeuristicInfo, describe
from augnet.learning import Context, Dynamic, LearningRule, Noise, Outcome, Static
from augnet.search import Settings

_STATIC_UPDATE = "ω{i} + α · c̃{i} · ε · r{i}"
OWN_FORMULA = 'formula = "ω{i} · (1 + r{i}/2)"'  # an example, for messages
_IN_G = {"IFK", "ω", "c", "A", "b", "RC", "ERU", "CS", "KV", "t"}
_IN_UPDATE = {"ω", "c", "c̃", "A", "b", "α", "ε", "r", "KV", "UB"}


class HandMethod:
    """A heuristic and a learning rule, both with a formula that a student can follow on a sheet.

    `update` is the new ωᵢ in symbols, and needs the `update_symbols`. The `state_symbols` have a
    row for each resource in an epoch's table. An `alpha` of None is left to the sheet or the rule.
    """

    def __init__(
        self, heuristic: str | Heuristic, strategy: str | LearningRule, alpha: float | None
    ) -> None:
        settings = Settings(heuristic=heuristic, strategy=strategy, alpha=alpha)
        if isinstance(heuristic, str) and heuristic not in ("kmw", "st"):
            raise SettingsError(
                f"A sheet is worked with kmw, st or a heuristic of your own, not {heuristic}."
            )
        rule, (chosen,) = settings.new_rule(), settings.heuristics
        if settings.evolves or strategy == "none" or isinstance(rule, Dynamic | Noise):
            raise SettingsError(
                "A sheet has one update of the weights, by the static strategy or a rule of your "
                f"own, not by {settings.to_dict()['strategy']}."
            )
        info, name = describe(chosen), type(rule).__name__
        utility = "" if info.formula == HeuristicInfo.formula else info.formula
        update = str(getattr(rule, "formula", _STATIC_UPDATE if isinstance(rule, Static) else ""))
        _check_formula(info.name, utility, _IN_G, 'formula = "IFK{i} / max(A{i}j / RCj)"')
        _check_formula(name, update, _IN_UPDATE, OWN_FORMULA)
        used = symbols(update)
        if "α" in used and not hasattr(rule, "alpha"):
            raise SettingsError(f"The formula of {name} has α, so the rule needs an alpha.")
        if "α" not in used and alpha is not None:
            raise SettingsError(f"The formula of {name} has no α, so leave out alpha.")
        self.heuristic, self.info, self.rule, self.alpha = chosen, info, rule, settings.alpha
        self.update, self.is_static = update, update == _STATIC_UPDATE
        self.update_symbols = [*used, "UB"] if "ε" in used else used
        excess = ["ERU", "CS"] if "CS" in symbols(utility) else ["ERU"]
        self.state_symbols = excess if info.starts_full else ["RC"]
        label = f"rounded {'static' if name == Static.__name__ else name}"
        self._rounded = type(label, (RoundedRule,), {})  # a trace calls a rule by its class

    def settings(self, alpha: float | None, seed: int) -> Settings:
        """Return the settings for the two epochs of a sheet. Their strategy is a `RoundedRule`."""
        rule: Any = copy.copy(self.rule)
        if alpha is not None:
            rule.alpha = alpha
        options = {"strategy": self._rounded(rule), "alpha": getattr(rule, "alpha", None)}
        return Settings(heuristic=self.heuristic, seed=seed, epochs=2, restarts=0, **options)


def symbols(formula: str) -> list[str]:
    """Return the glossary's keys for the symbols in a formula."""
    return symbols_in(formula.replace("{i}", "i"))


def _check_formula(owner: str, formula: str, known: set[str], example: str) -> None:
    if not formula:
        raise SettingsError(f"{owner} has no formula for a sheet to print. Give it one: {example}.")
    if strange := [symbol for symbol in symbols(formula) if symbol not in known]:
        raise SettingsError(
            f"The formula of {owner} has {strange[0]}, which a sheet does not give. It gives "
            f"{', '.join(sorted(known))}."
        )


class RoundedRule:
    """A rule whose random numbers have one decimal, so that a sheet prints the very ones used."""

    def __init__(self, rule: LearningRule) -> None:
        self._template, self.name = rule, type(rule).__name__

    def __deepcopy__(self, memo: object) -> Self:
        return self  # so that the draws can be read after the run; `start` copies the rule

    def start(self, context: Context) -> Floats:
        """Start the rule, with a generator that rounds."""
        self._rule, self._n = copy.deepcopy(self._template), context.problem.n
        self.rng = _RoundedGenerator(context, self.name)
        weights = self._checked_weights(self._rule.start, replace(context, rng=cast(Any, self.rng)))
        if self.rng.draws or (weights != 1).any():
            raise SettingsError(f"A sheet begins with every weight at 1, and {self.name} does not.")
        return weights

    def learn(self, outcome: Outcome) -> Floats:
        """Return the weights after the rule's update."""
        self.rng.draws = ()
        return self._checked_weights(self._rule.learn, outcome)

    def _checked_weights(self, method: Callable[[Any], object], argument: object) -> Floats:
        with users_code(f"rule {self.name}"):
            weights = np.asarray(method(argument), dtype=np.float64)
        if weights.shape != (self._n,) or not np.isfinite(weights).all():
            raise SettingsError(f"For a sheet, {self.name} must return a weight for each item.")
        return weights


class _RoundedGenerator:
    """A stand-in for NumPy's generator, which offers a rule only the draw that a sheet prints."""

    def __init__(self, context: Context, rule: str) -> None:
        self._context, self._rule = context, rule
        self.draws: tuple[float, ...] = ()  # of the latest update

    def uniform(self, low: float = 0, high: float = 1, size: object = None) -> Floats:
        n = self._context.problem.n
        if self.draws or (low, high, size) != (-1, 1, n):
            self._refuse()
        # Adding 0 turns −0.0 into 0.0.
        draws: Floats = self._context.rng.uniform(-1, 1, n).round(1).clip(-0.9, 0.9) + 0.0
        self.draws = tuple(draws.tolist())
        return draws

    def __getattr__(self, name: str) -> Callable[..., NoReturn]:
        return self._refuse

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise SettingsError(
            f"A sheet gives one random number r for each item, so {self._rule} may draw only "
            "context.rng.uniform(-1, 1, n), once in an update."
        )
