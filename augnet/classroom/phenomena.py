"""Find a small problem that shows one thing, and the run that shows it."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from augnet.base.checks import check_choice, check_number, check_whole
from augnet.classroom import themes
from augnet.classroom.passes import Worked
from augnet.classroom.rehearsal import Rehearsal, perform
from augnet.errors import SettingsError
from augnet.explain import phenomenon_words as words
from augnet.heuristics import BUILT_IN
from augnet.learning.decisions import Backtracked
from augnet.network import Action
from augnet.problem import Problem
from augnet.problem.optimum import prove
from augnet.search import Settings
from augnet.trace import Trace

ITEMS, RESOURCES = 6, 2
_TRIES = 20_000  # problems drawn and runs rehearsed, before giving up
_RUNS = 40  # on each promising problem
# Steps of the paper's size creep up on a change of packing, which is then a near tie.
_ALPHAS = (0.003, 0.005)
_BF = 2
_NEVER = 1000  # as BF

Options = dict[str, Any]


@dataclass(frozen=True)
class Showcase:
    """A problem, what it shows, and the options of `Simulation` with the trace that show it."""

    problem: Problem
    claim: str
    options: Options
    trace: Trace

    @property
    def flags(self) -> str:
        """`options` for a command such as `augnet trace`, which makes no restarts unasked."""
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
    """
    check_choice("phenomenon", phenomenon, _FINDERS)
    themes.check_shape(items, resources)
    check_whole("seed", seed, least=0)
    check_number("tightness", tightness)
    if not 0 < tightness < 1:
        raise SettingsError(f"To show anything, tightness is between 0 and 1, not {tightness}.")
    if phenomenon == "scarce" and resources == 1:
        raise SettingsError("With one resource the order by G never changes. Give two or more.")
    rng = np.random.default_rng([zlib.crc32(phenomenon.encode()), seed])
    propose, judge = _FINDERS[phenomenon]

    def tries() -> Iterator[tuple[Problem, Options | None]]:
        while True:
            problem = themes.draw(rng, items, resources, tightness)
            yield problem, None
            if problem.fits_alone.all():
                yield from ((problem, options) for options in propose(problem))

    for problem, options in islice(tries(), _TRIES):
        if options is not None:
            problem, options = problem.renamed(f"{phenomenon}-{seed}"), options | {"restarts": 0}
            trace, epochs = perform(problem, Settings(**options))
            if all(map(_is_fit, epochs)) and (claim := judge(trace, epochs, options)):
                return Showcase(problem, claim, options, trace)
    raise SettingsError(
        f"No problem with {items} items, {resources} resources and tightness {tightness:g} was "
        f"found that shows {phenomenon} without a near tie, in {_TRIES:,} tries. Come nearer to "
        f"{ITEMS} items, {RESOURCES} resources and tightness 0.5, or try another seed."
    )


def _is_fit(epoch: Worked) -> bool:
    return epoch.is_moderate and epoch.is_clear()


def _learning_runs(problem: Problem) -> Iterator[tuple[Rehearsal, float, Options]]:
    """If greedy clearly misses: the optimum, and the options of one run after another."""
    stage = Rehearsal(problem, BUILT_IN["kmw"])
    if stage.greedy.is_clear() and (best := prove(problem)) and best.value > stage.greedy.value:
        for seed in range(_RUNS):
            yield stage, best.value, {"heuristic": "kmw", "alpha": _ALPHAS[seed % 2], "seed": seed}


def _propose_miss(problem: Problem) -> Iterator[Options | None]:
    for stage, optimum, options in _learning_runs(problem):
        options["epochs"] = 2
        second = next(stage.run(Settings(**options)), stage.greedy)
        yield options if second.value == optimum and _is_fit(second) else None


def _judge_miss(trace: Trace, epochs: Sequence[Worked], options: Options) -> str | None:
    best = prove(trace.problem)
    if best is None or not epochs[0].value < epochs[-1].value == best.value:
        return None
    return words.greedy_misses(trace.compare(1, len(epochs)))


def _propose_disagreement(problem: Problem) -> Iterator[Options]:
    adding, removing = (Rehearsal(problem, BUILT_IN[name]).greedy for name in ("kmw", "st"))
    if adding.value != removing.value and adding.is_clear() and removing.is_clear():
        yield {"heuristic": "both", "strategy": "none"}


def _judge_disagreement(trace: Trace, epochs: Sequence[Worked], options: Options) -> str | None:
    if len({epoch.value for epoch in epochs}) != 2:
        return None
    return words.disagree(trace.problem, *trace.epochs)


def _overtaking(problem: Problem, epoch: Worked) -> tuple[int, int, int, int] | None:
    """The pass, the item that overtakes, the one that it keeps out, and the resource behind it."""
    at_first, needs = epoch.passes[0].utilities, problem.requirements
    for t, one in enumerate(epoch.passes, start=1):
        if one.item is None:
            break
        leader = max(one.utilities, key=at_first.__getitem__)
        clearly_led = at_first[leader] > 1.1 * at_first[one.item]
        scarcest = int(np.argmin(np.array(one.room) / problem.capacities))
        needs_more = needs[scarcest, leader] > needs[scarcest, one.item]
        if clearly_led and needs_more and leader not in epoch.packed:
            return t, one.item, leader, scarcest
    return None


def _propose_scarcity(problem: Problem) -> Iterator[Options]:
    greedy = Rehearsal(problem, BUILT_IN["kmw"]).greedy
    if greedy.is_clear() and _overtaking(problem, greedy):
        yield {"heuristic": "kmw", "strategy": "none"}


def _judge_scarcity(trace: Trace, epochs: Sequence[Worked], options: Options) -> str | None:
    if not (found := _overtaking(trace.problem, epochs[0])):
        return None
    t, winner, loser, resource = found
    room = epochs[0].passes[t - 1].room[resource]
    return words.scarce(trace.problem, t, winner, loser, resource, room)


def _restored(epoch: Worked) -> list[int]:
    return [p.item for p in epoch.passes if p.action == Action.RESTORE and p.item is not None]


def _propose_refill(problem: Problem) -> Iterator[Options]:
    greedy = Rehearsal(problem, BUILT_IN["st"]).greedy
    if _restored(greedy) and greedy.is_clear():
        yield {"heuristic": "st", "strategy": "none"}


def _judge_refill(trace: Trace, epochs: Sequence[Worked], options: Options) -> str | None:
    if not (restored := _restored(epoch := epochs[0])):
        return None
    before = epoch.passes[len(epoch.chosen) - 1].value
    return words.refill(trace.problem, restored, before, epoch.value)


def _propose_backtrack(problem: Problem) -> Iterator[Options | None]:
    for stage, _, options in _learning_runs(problem):
        options["bf"], seen = _BF, [stage.greedy]
        for epoch in islice(stage.run(Settings(**options)), _BF + 1):
            gain_is_due = len(seen) > _BF
            if not _is_fit(epoch) or (epoch.value > stage.greedy.value) != gain_is_due:
                break
            seen.append(epoch)
        options["epochs"] = len({epoch.packed for epoch in seen})
        went_astray = len(seen) == _BF + 2 and seen[_BF].value < stage.greedy.value
        yield options if went_astray else None


def _judge_backtrack(trace: Trace, epochs: Sequence[Worked], options: Options) -> str | None:
    """It pays if the same random numbers do worse without it, in as many epochs or more."""
    values = [epoch.value for epoch in epochs]
    returned = any(isinstance(step, Backtracked) for step in trace.epochs[-2].decisions)
    if not returned or values[-1] <= max(values[:-1]):
        return None
    _, without = perform(trace.problem, Settings.from_options(Settings(**options), bf=_NEVER))
    reached = max(epoch.value for epoch in without)
    if reached >= values[-1] or len(without) < len(epochs):
        return None
    return words.backtrack(values, _NEVER, reached)


# For each phenomenon: the runs worth making on a problem (None for one that was tried in vain),
# and what such a run on the network is found to show.
_Propose = Callable[[Problem], Iterator[Options | None]]
_Judge = Callable[[Trace, Sequence[Worked], Options], str | None]
_FINDERS: dict[str, tuple[_Propose, _Judge]] = {
    "greedy-misses": (_propose_miss, _judge_miss),
    "disagree": (_propose_disagreement, _judge_disagreement),
    "scarce": (_propose_scarcity, _judge_scarcity),
    "refill": (_propose_refill, _judge_refill),
    "backtrack": (_propose_backtrack, _judge_backtrack),
}
