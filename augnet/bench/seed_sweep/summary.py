"""Say what many seeds show together: how their results spread, and whether a lead may be luck."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import ClassVar, NamedTuple

import numpy as np

from augnet.base.arrays import Floats, Integers
from augnet.base.number_format import counted, exact, rounded
from augnet.explain.labels.titles import heuristic_name, option_name, strategy_name
from augnet.search import Settings

_LUCK = 0.05  # a lead that coin tosses would give more often than this may be luck
PARAMETERS = "alpha", "rf", "bf", "error", "spread"

# The epochs in which a search beat all its earlier ones, and the values that they packed.
Gains = tuple[list[int], list[float]]


class SeedResult(NamedTuple):
    """One search: its best value, the epochs that counted, and those that ran with repeats."""

    seed: int
    value: float
    epochs: int
    attempts: int


@dataclass(frozen=True)
class SweepGroup:
    """The searches of one method.

    Attributes
    ----------
    key, label, name : str
        The method as it was given, under the chart, and in a sentence, such as "α = 0.1".
    results : list of SeedResult
        The searches that have run.
    greedy, mean : float or None
        The value of the heuristic alone, and the average of the results, once they are known.
    figures : list of str
        The method's column of the table, under `SweepSummary.rows`.
    gains : sequence of tuple
        For each search, the epochs that beat all earlier ones, and their values.
    """

    key: str
    label: str
    name: str
    results: list[SeedResult]
    greedy: float | None
    mean: float | None
    figures: list[str]
    gains: Sequence[Gains]

    def quartiles(self, last: int) -> tuple[Integers, Floats]:
        """Return some epochs, and the searches' three quartiles of the best value up to each.

        They are the epochs at which any search gained, once all have a value, and `last`.
        """
        epochs = np.unique(np.concatenate([[last], *(ks for ks, _ in self.gains)]).astype(int))
        epochs = epochs[epochs >= max(ks[0] for ks, _ in self.gains)]  # a batch logs only its best
        best = [np.take(x, np.searchsorted(ks, epochs, "right") - 1) for ks, x in self.gains]
        return epochs, np.quantile(best, [0.25, 0.5, 0.75], axis=0)


@dataclass(frozen=True)
class SweepSummary:
    """All that a picture of a sweep shows.

    Attributes
    ----------
    problem_name, option_label : str
        The problem, and the option in which the groups differ, if any.
    method : str
        What all the searches share.
    seeds : list of int
        The seeds of the whole sweep, whether or not they have run.
    groups : list of SweepGroup
        One for each method.
    optimum : float or None
        The optimum, if it is known.
    sentence : str
        What the results so far show.
    """

    problem_name: str
    option_label: str
    method: str
    seeds: list[int]
    groups: list[SweepGroup]
    optimum: float | None
    sentence: str
    rows: ClassVar = ("average", "epochs run", "repeats")  # of the table below the chart

    @property
    def count(self) -> str:
        """How many of the searches have run, such as "7 of 40 searches"."""
        done = sum(len(group.results) for group in self.groups)
        planned = len(self.groups) * len(self.seeds)
        searches = counted(planned, "search", "searches")
        return searches if done == planned else f"{done:,} of {searches}"

    @property
    def optimum_label(self) -> str | None:
        """The label of the optimum's line, if there is one."""
        return None if self.optimum is None else f"optimum {exact(self.optimum)}"


def conclusion(groups: Sequence[SweepGroup]) -> str:
    """Say what the results so far show, once every method has one."""
    if not all(group.results for group in groups):
        return ""
    return _spread(groups[0]) if len(groups) == 1 else _comparison(groups)


def chance_of_lead(wins: int, losses: int) -> float:
    """Return how often coin tosses would split at least this unevenly: the two-sided sign test.

    >>> chance_of_lead(6, 0), chance_of_lead(3, 3)
    (0.03125, 1.0)
    """
    tail = sum(math.comb(wins + losses, fewer) for fewer in range(min(wins, losses) + 1))
    return min(1.0, 2 * tail / (1 << (wins + losses)))


def label_of(key: str, option: str | None) -> str:
    """Name the method `key` in a sentence or a legend, as in "α = 0.1" or "KMW"."""
    if option in PARAMETERS:
        return f"{option_name(option)} = {key or 'on'}"  # the lab leaves the error's field empty
    return {"heuristic": heuristic_name, "strategy": strategy_name}.get(option or "", str)(key)


def group_of(
    key: str,
    option: str | None,
    results: list[SeedResult],
    greedy: float | None,
    gains: Sequence[Gains] = (),
) -> SweepGroup:
    """Sum up the results of the method `key`, which is a value of `option` if there is one."""
    name, mean, figures = label_of(key, option), None, [""] * len(SweepSummary.rows)
    if results:
        mean = fmean(result.value for result in results)
        ran = sum(result.attempts for result in results)
        repeats = 1 - sum(result.epochs for result in results) / ran if ran else 0
        # The share is rounded down, since the first epoch is never a repeat.
        figures = [rounded(mean), f"{ran / len(results):,.0f}", f"{math.floor(100 * repeats)}%"]
    label = name.partition(" = ")[2] if option in PARAMETERS else name
    return SweepGroup(key, label, name, results, greedy, mean, figures, gains)


def _spread(group: SweepGroup) -> str:
    values = [result.value for result in group.results]
    low, high, seeds = min(values), max(values), counted(len(values), "seed")
    if len(values) == 1:
        return f"One seed found {exact(high)}, which says nothing of the others."
    if low == high:
        is_clear = chance_of_lead(len(values), 0) < _LUCK
        verdict = "That is unlikely to be luck." if is_clear else "With so few, that may be luck."
        return f"All {seeds} found {exact(high)}. {verdict}"
    reached = f"{values.count(high):,} of them reached {exact(high)}"
    sentence = f"The {seeds} found from {exact(low)} to {exact(high)}, and {reached}."
    if group.greedy is None:
        return sentence
    better = sum(value > group.greedy for value in values)
    return f"{sentence} {counted(better, 'seed')} beat greedy’s {exact(group.greedy)}."


def _comparison(groups: Sequence[SweepGroup]) -> str:
    """Compare the two best methods seed by seed. All have run the same seeds."""
    values = [[result.value for result in group.results] for group in groups]
    ranked = sorted(zip(groups, values, strict=True), key=lambda pair: -fmean(pair[1]))
    (first, ahead), (second, behind) = ranked[:2]
    wins = sum(one > other for one, other in zip(ahead, behind, strict=True))
    losses = sum(one < other for one, other in zip(ahead, behind, strict=True))
    over = f"Over {counted(len(ahead), 'seed')}"
    if len({result.attempts for result in (*first.results, *second.results)}) == 1:
        over += " and at equal epochs"
    if all(found == ahead for found in values):
        return f"{over}, the choice made no difference."
    if fmean(ahead) == fmean(behind):
        return f"{over}, {first.name} and {second.name} share the best average."
    is_clear = wins > losses and chance_of_lead(wins, losses) < _LUCK
    verdict = "On this problem, that is unlikely to be luck." if is_clear else "That may be luck."
    # The budget does not count repeats, so methods with the same budget can do very unequal work.
    work, other_work = (fmean(r.attempts for r in group.results) for group in (first, second))
    if work >= 2 * other_work > 0:
        verdict += f" It also ran {work / other_work:,.1f} times as many epochs."
    lead = "But seed by seed" if wins < losses else "Seed by seed"
    return (
        f"{over}, {first.name} has the best average. {lead} against the next, {second.name}, "
        f"it won {wins:,}, lost {losses:,} and tied {len(ahead) - wins - losses:,}. {verdict}"
    )


def shared_method(methods: Sequence[Settings], option: str | None) -> str:
    """List the options on which all methods agree, as in "KMW, static, 4 restarts"."""
    first, *others = (_method_words(settings) for settings in methods)
    shared = [name for name in first if all(words.get(name) == first[name] for words in others)]
    return ", ".join(first[name] for name in shared if name != option)


def _method_words(settings: Settings) -> dict[str, str]:
    named = settings.to_dict()
    words = {name: label_of(named[name], name) for name in ("heuristic", "strategy")}
    words |= {name: f"changed by {named[name]}" for name in named if name.endswith("_node")}
    for name in PARAMETERS:
        if (value := getattr(settings, name)) != getattr(Settings, name):
            words[name] = label_of(value if name == "error" else _decimal(value), name)
    if settings.reading != Settings.reading:
        words["reading"] = f"reading {settings.reading}"
    if settings.strategy != "none" and settings.epochs:
        repeats = "" if settings.strategy == "evolve" else " plus repeats"
        words["epochs"] = counted(settings.epochs, "epoch") + repeats
    if settings.strategy != "none" and settings.attempts:
        words["attempts"] = f"{counted(settings.attempts, 'epoch')} each, repeats included"
    elif settings.strategy != "none" and settings.runs > 1:
        words["restarts"] = counted(settings.runs - 1, "restart")
    if settings.time_limit:
        words["time_limit"] = f"{settings.time_limit:g} s"
    return words


def _decimal(number: float) -> str:
    """Write a setting as it is typed: 0.00001, and not 1e-05."""
    return np.format_float_positional(number, trim="-") if 1e-9 <= number < 1e9 else exact(number)
