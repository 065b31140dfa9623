"""Check that a heuristic and a learning rule can be worked by hand, and round the rule's draws."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NoReturn, Self

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.user_errors import describe_error
from augnet.errors import AugnetError, SettingsError
from augnet.explain.handouts import worksheet_text as words
from augnet.explain.labels.typeset import symbols_in
from augnet.heuristics import Heuristic, HeuristicInfo, describe
from augnet.learning import Context, Dynamic, LearningRule, Outcome, Static
from augnet.search import Settings

_IN_G = {"IFK", "ω", "c", "A", "b", "RC", "ERU", "CS", "KV", "t"}
_IN_UPDATE = {"ω", "c", "c̃", "A", "b", "α", "ε", "r", "KV", "UB"}


@dataclass(frozen=True)
class HandMethod:
    """A heuristic and a learning rule, both with a formula that can be worked by hand."""

    heuristic: Heuristic
    rule: LearningRule
    update: str  # the new ωᵢ in symbols
    alpha: float | None  # None leaves it to the sheet, or to a rule with a formula of its own

    @classmethod
    def of(
        cls, heuristic: str | Heuristic, strategy: str | LearningRule, alpha: float | None
    ) -> Self:
        """Make a method from the options, refusing what a student could not follow on a sheet."""
        settings = Settings(heuristic=heuristic, strategy=strategy, alpha=alpha)
        if isinstance(heuristic, str) and heuristic not in ("kmw", "st"):
            raise SettingsError(
                f"A sheet is worked with kmw, st or a heuristic of your own, not {heuristic}."
            )
        rule, (chosen,) = settings.new_rule(), settings.heuristics
        if settings.evolves or strategy == "none" or isinstance(rule, Dynamic):
            raise SettingsError(
                "A sheet has one update of the weights, by the static strategy or a rule of your "
                f"own, not by {settings.to_dict()['strategy']}."
            )
        info, name = describe(chosen), type(rule).__name__
        if info.formula == HeuristicInfo.formula:
            raise SettingsError(
                f"A sheet must print G, and {info.name} has no formula. Give it one, such as "
                'formula = "IFK{i} / max(A{i}j / RCj)".'
            )
        update = str(getattr(rule, "formula", words.UPDATE if isinstance(rule, Static) else ""))
        if not update:
            raise SettingsError(
                f"A sheet must print the new weight, and {name} has no formula. Give it one, such "
                'as formula = "ω{i} · (1 + r{i}/2)".'
            )
        _check_symbols(info.name, info.formula, _IN_G)
        _check_symbols(name, update, _IN_UPDATE)
        if "α" in symbols(update) and not hasattr(rule, "alpha"):
            raise SettingsError(f"The formula of {name} has α, so the rule needs an alpha.")
        if "α" not in symbols(update) and alpha is not None:
            raise SettingsError(f"The formula of {name} has no α, so leave out alpha.")
        return cls(chosen, rule, update, settings.alpha)

    @property
    def info(self) -> HeuristicInfo:
        """The heuristic's name and formula."""
        return describe(self.heuristic)

    @property
    def is_static(self) -> bool:
        """Whether the update is that of the static strategy."""
        return self.update == words.UPDATE

    @property
    def state_symbols(self) -> list[str]:
        """The symbols that have a row for each resource in an epoch's table."""
        if not self.info.starts_full:
            return ["RC"]
        return ["ERU", "CS"] if "CS" in symbols(self.info.formula) else ["ERU"]

    @property
    def update_symbols(self) -> list[str]:
        """The symbols that the update needs. To work out ε takes UB."""
        used = symbols(self.update)
        return [*used, "UB"] if "ε" in used else used

    def settings(self, alpha: float | None, seed: int) -> Settings:
        """Return the settings for the two epochs of a sheet. Their strategy is a `RoundedRule`."""
        rule: Any = copy.copy(self.rule)
        if alpha is not None:
            rule.alpha = alpha
        return Settings(
            heuristic=self.heuristic,
            strategy=_named_after(type(rule).__name__)(rule),
            alpha=getattr(rule, "alpha", None),
            seed=seed,
            epochs=2,
            restarts=0,
        )


def symbols(formula: str) -> list[str]:
    """Return the glossary's keys for the symbols in a formula."""
    return symbols_in(formula.replace("{i}", "i"))


def _check_symbols(owner: str, formula: str, known: set[str]) -> None:
    if strange := [symbol for symbol in symbols(formula) if symbol not in known]:
        raise SettingsError(
            f"The formula of {owner} has {strange[0]}, which a sheet does not give. It gives "
            f"{', '.join(sorted(known))}."
        )


class RoundedRule:
    """A rule whose random numbers have one decimal, so that a sheet prints the very ones used."""

    def __init__(self, rule: LearningRule) -> None:
        self._template, self.name = rule, type(rule).__name__
        self.draws: tuple[float, ...] = ()  # of the latest update

    def __deepcopy__(self, memo: object) -> Self:
        return self  # so that `draws` can be read after the run; `start` copies the rule

    def start(self, context: Context) -> Floats:
        """Start the rule, with this object for its random numbers."""
        self._rule, self._context, self.draws = copy.deepcopy(self._template), context, ()
        generator: Any = _RestrictedGenerator(self)
        weights = self._checked_weights(self._rule.start, replace(context, rng=generator))
        if self.draws or (weights != 1).any():
            raise SettingsError(f"A sheet begins with every weight at 1, and {self.name} does not.")
        return weights

    def learn(self, outcome: Outcome) -> Floats:
        """Return the weights after the rule's update."""
        self.draws = ()
        return self._checked_weights(self._rule.learn, outcome)

    def draw(self, low: float = 0, high: float = 1, size: object = None) -> Floats:
        """Draw the random number rᵢ of every item, in place of `Generator.uniform`."""
        n = self._context.problem.n
        if self.draws or (low, high, size) != (-1, 1, n):
            self.refuse_other_draws()
        draws: Floats = self._context.rng.uniform(-1, 1, n).round(1).clip(-0.9, 0.9)
        draws += 0.0  # turns −0.0 into 0.0
        self.draws = tuple(draws.tolist())
        return draws

    def refuse_other_draws(self) -> NoReturn:
        """Refuse any other draw, since a sheet has only one row for random numbers."""
        raise SettingsError(
            f"A sheet gives one random number r for each item, so {self.name} may draw only "
            "context.rng.uniform(-1, 1, n), once in an update."
        )

    def _checked_weights(self, method: Callable[[Any], object], argument: object) -> Floats:
        try:
            weights = np.asarray(method(argument), dtype=np.float64)
        except (AugnetError, MemoryError):
            raise
        except Exception as error:
            raise SettingsError(
                f"Your rule {self.name} failed: {describe_error(error)}."
            ) from error
        if weights.shape != (self._context.problem.n,) or not np.isfinite(weights).all():
            raise SettingsError(f"For a sheet, {self.name} must return a weight for each item.")
        return weights


@cache
def _named_after(name: str) -> type[RoundedRule]:
    """Return a subclass such as "rounded static", since a trace calls a rule by its class."""
    return type(f"rounded {'static' if name == Static.__name__ else name}", (RoundedRule,), {})


class _RestrictedGenerator:
    """A stand-in for NumPy's generator, which offers a rule only the draw that a sheet prints."""

    def __init__(self, owner: RoundedRule) -> None:
        self.uniform, self._refuse = owner.draw, owner.refuse_other_draws

    def __getattr__(self, name: str) -> Callable[..., NoReturn]:
        return lambda *_, **__: self._refuse()
