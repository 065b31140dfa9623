"""Find a small problem that shows one thing, and the run that shows it."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, count, islice
from typing import Any

import numpy as np

from augnet.base.argument_checks import check_choice, check_number, check_whole
from augnet.base.number_format import exact
from augnet.classroom.problems import screening, themes
from augnet.classroom.problems.screening import Screening, run_on_network, survives_rounding
from augnet.errors import SettingsError
from augnet.explain.epoch_comparison import compare_epochs
from augnet.explain.explanation import join_names, name_of
from augnet.heuristics import BUILT_IN
from augnet.problem import Problem
from augnet.search import Settings
from augnet.trace import Trace
from augnet.trace.passes import EpochPasses

ITEMS, RESOURCES = 6, 2
_TRIES = 20_000  # problems drawn and runs screened, before giving up
_RUNS = 40  # on each promising problem
# Steps of the paper's size creep up on a change of packing, which is then a near tie.
_ALPHAS = (0.003, 0.005)
_BF = 2
_ENDLESS_BF = 1000

Options = dict[str, Any]
# A screened run and what it shows. It counts once the network has the same epochs.
_Candidate = tuple[Options, list[EpochPasses], str]
_IN_VAIN: _Candidate = {}, [], ""


@dataclass(frozen=True)
class Showcase:
    """A small problem that shows one phenomenon, with the run in which it shows.

    Attributes
    ----------
    problem : Problem
        The problem, with named items and small whole numbers.
    claim : str
        What the run shows, in a sentence or two.
    options : dict
        The options of `Simulation` that give the run.
    trace : Trace
        The run itself.
    """

    problem: Problem
    claim: str
    options: Options
    trace: Trace

    @property
    def flags(self) -> str:
        """The options as flags of a command such as `augnet trace`, which makes no restarts."""
        return " ".join(f"--{name} {x}" for name, x in self.options.items() if name != "restarts")


def showcase(
    phenomenon: str,
    items: int = ITEMS,
    resources: int = RESOURCES,
    *,
    tightness: float = 0.5,
    seed: int = 0,
) -> Showcase:
    """Find a problem with named items and small whole numbers that shows one of `PHENOMENA`.

    The claim is read off a run of the network, in which no decision is a near tie.

    Parameters
    ----------
    phenomenon : str
        One of "greedy-misses", "disagree", "scarce", "refill" and "backtrack".
    items : int, default 6
        The number of items, from 3 to 12.
    resources : int, default 2
        The number of resources, from 1 to 4.
    tightness : float, default 0.5
        Each capacity as a share of what all items need together.
    seed : int, default 0
        The same seed gives the same problem.

    Returns
    -------
    Showcase
        The problem, what it shows, and the run that shows it.

    Raises
    ------
    SettingsError
        If an argument is out of range, or 20,000 tries find no such problem.

    Examples
    --------
    >>> showcase("refill").flags
    '--heuristic st --strategy none'
    """
    check_choice("phenomenon", phenomenon, _FINDERS)
    themes.check_shape(items, resources, least=3, most=(12, 4))
    check_whole("seed", seed, least=0)
    check_number("tightness", tightness)
    if not 0 < tightness < 1:
        raise SettingsError(f"To show anything, tightness is between 0 and 1, not {tightness}.")
    if phenomenon == "scarce" and resources == 1:
        raise SettingsError("With one resource the order by G never changes. Give two or more.")
    rng = np.random.default_rng([zlib.crc32(phenomenon.encode()), seed])
    find, drawn = _FINDERS[phenomenon], [_IN_VAIN]  # a problem counts as a try too
    problems = (themes.draw(rng, items, resources, tightness) for _ in count())
    tries = ((p, x) for p in problems for x in chain(drawn, find(p) if p.fits_alone.all() else ()))
    for problem, (options, epochs, claim) in islice(tries, _TRIES):
        if claim and all(map(_is_workable, epochs)):
            options = options | {"restarts": 0}
            trace = run_on_network(problem.renamed(f"{phenomenon}-{seed}"), Settings(**options))
            if screening.has_epochs(trace, epochs):
                return Showcase(trace.problem, claim, options, trace)
    raise SettingsError(
        f"No problem with {items} items, {resources} resources and tightness {tightness:g} was "
        f"found that shows {phenomenon} without a near tie, in {_TRIES:,} tries. Come nearer to "
        f"{ITEMS} items, {RESOURCES} resources and tightness 0.5, or try another seed."
    )


def _is_workable(epoch: EpochPasses) -> bool:
    return screening.has_moderate_weights(epoch) and survives_rounding(epoch)


def _greedy(problem: Problem, heuristic: str) -> EpochPasses:
    return Screening(problem, BUILT_IN[heuristic]).greedy


def _learning_runs(problem: Problem) -> Iterator[tuple[Screening, Options]]:
    """Yield the options of one learning run after another, if greedy clearly misses."""
    trial = Screening(problem, BUILT_IN["kmw"])
    if survives_rounding(trial.greedy) and trial.optimum > trial.greedy.value:
        for seed in range(_RUNS):
            yield trial, {"heuristic": "kmw", "alpha": _ALPHAS[seed % 2], "seed": seed}


def _greedy_misses(problem: Problem) -> Iterator[_Candidate]:
    for trial, options in _learning_runs(problem):
        options["epochs"] = 2
        second = next(trial.later_epochs(Settings(**options)), trial.greedy)
        gain = f"Greedy packs {exact(trial.greedy.value)}. Epoch 2 finds the optimum"
        if second.value == trial.optimum:
            claim = f"{gain}, {exact(second.value)}: {compare_epochs(trial.greedy, second).what}."
            yield options, [trial.greedy, second], claim
        else:
            yield _IN_VAIN


def _disagree(problem: Problem) -> Iterator[_Candidate]:
    epochs = [_greedy(problem, "kmw"), _greedy(problem, "st")]
    if epochs[0].value != epochs[1].value:
        kmw, st = (join_names(problem, sorted(epoch.packed), problem.n) for epoch in epochs)
        one, other = (exact(epoch.value) for epoch in epochs)
        claim = f"KMW packs {kmw} for {one}, but ST packs {st} for {other}."
        yield {"heuristic": "both", "strategy": "none"}, epochs, claim


def _scarce(problem: Problem) -> Iterator[_Candidate]:
    greedy, needs = _greedy(problem, "kmw"), problem.requirements
    at_first = greedy.passes[0].candidates
    for t, (winner, one) in enumerate(zip(greedy.chosen, greedy.passes, strict=False), start=1):
        leader = max(one.candidates, key=at_first.__getitem__)
        clearly_led = at_first[leader] > 1.1 * at_first[winner]
        scarcest = int(np.argmin(np.array(one.room) / problem.capacities))
        needs_more = needs[scarcest, leader] > needs[scarcest, winner]
        if clearly_led and needs_more and leader not in greedy.packed:
            new, old = name_of(problem, winner), name_of(problem, leader)
            claim = (
                f"In pass 1, {old} has a larger G than {new}. By pass {t} there is only "
                f"{exact(one.room[scarcest])} of {exact(problem.capacities[scarcest])} left of "
                f"{problem.resources[scarcest]}, of which {new} needs less: it overtakes, and "
                f"{old} stays out."
            )
            yield {"heuristic": "kmw", "strategy": "none"}, [greedy], claim
            return


def _refill(problem: Problem) -> Iterator[_Candidate]:
    greedy = _greedy(problem, "st")
    if restored := [item for item in greedy.chosen if item in greedy.packed]:
        before = greedy.passes[len(greedy.chosen) - 1].value
        claim = (
            f"ST removes items until the rest fit, which leaves a value of {exact(before)}. The "
            f"refill puts {join_names(problem, restored)} back, for {exact(greedy.value)}."
        )
        yield {"heuristic": "st", "strategy": "none"}, [greedy], claim


def _backtrack(problem: Problem) -> Iterator[_Candidate]:
    for trial, options in _learning_runs(problem):
        options["bf"], seen = _BF, [trial.greedy]
        for epoch in islice(trial.later_epochs(Settings(**options)), _BF + 1):
            gain_is_due = len(seen) > _BF
            if not survives_rounding(epoch) or (epoch.value > trial.greedy.value) != gain_is_due:
                break
            seen.append(epoch)
        options["epochs"] = len({epoch.packed for epoch in seen})
        went_astray = len(seen) == _BF + 2 and seen[_BF].value < trial.greedy.value
        yield (options, seen, _backtrack_pays(problem, options, seen)) if went_astray else _IN_VAIN


def _backtrack_pays(problem: Problem, options: Options, seen: list[EpochPasses]) -> str:
    """Return the claim if the same random numbers do worse without it, in as many epochs."""
    settings = Settings.from_options(Settings(**options), bf=_ENDLESS_BF, restarts=0)
    without = run_on_network(problem, settings).epochs
    reached, values = max(epoch.value for epoch in without), [epoch.value for epoch in seen]
    if reached >= values[-1] or len(without) < len(values):
        return ""
    return (
        f"Greedy packs {exact(values[0])}, and by epoch {len(values) - 1} the weights have drifted "
        f"to {exact(values[-2])}. They backtrack, and epoch {len(values)} packs "
        f"{exact(values[-1])}. With no backtrack (--bf {_ENDLESS_BF}) the best is {exact(reached)}."
    )


# Each yields what it finds on a problem, and no claim for a run that it screened in vain.
_FINDERS: dict[str, Callable[[Problem], Iterator[_Candidate]]] = {
    "greedy-misses": _greedy_misses,
    "disagree": _disagree,
    "scarce": _scarce,
    "refill": _refill,
    "backtrack": _backtrack,
}
