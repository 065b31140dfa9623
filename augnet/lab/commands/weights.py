"""Commands behind the Weights panel: what can be changed, the sliders' bands and the weight map."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import groupby, pairwise

import numpy as np

from augnet.base.number_format import exact, rounded
from augnet.base.typed_data import Data, entry
from augnet.explain.explanation import join_names, name_of
from augnet.explain.labels import titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.weight_map import MOST_EXACT_ITEMS
from augnet.lab.session.recipe import BEFORE_OFFERS_ARE_READ, FUNCTIONS, LabRun, RunPosition
from augnet.lab.session.session import Job
from augnet.network import Control
from augnet.network.events import AlphaSet, SignalSet, WeightSet
from augnet.network.signals import item_name
from augnet.search import Simulation, TimedChange, record_of
from augnet.trace import State, Trace
from augnet.view.player.page_data import build_map_data

_NOTCHES = 320
_REACH = 5  # a slider runs from a fifth of its middle to five times it
_SAMPLES = 8
_BANDS_SECONDS = 10
# What each value of a signal that is a code means.
_SIGNAL_CODES = {
    "OFKI": [("1", "1: next pass"), ("2", "2: end the epoch"), ("0", "0: stop")],
    "OFI": [("1", "1: wake"), ("0", "0: let sleep")],
    "OFKT": [("0", "0: nothing"), ("1", "1: switch off"), ("-1", "-1: switch on")],
}
_LEGEND = "Each band shows the value packed. In a filled band, the item is in."
_SAMPLED = " They appear for the slider you touch, and a narrow one may be missed."


def send_controls(job: Job, recipe: Data, stop: Data, at: list[int] | None = None) -> None:
    """Send the weights and the waiting signals `at` a position, or at the player's `stop`."""
    run = job.run_of(recipe)
    wanted = RunPosition.from_data(at) if at else position_of_stop(run, stop)
    index, position = nearest_position(run, wanted)
    problem, trace = run.problem, run.record.signals(position.k)
    state = trace.state_after(index - 1)
    job.send(
        at=position,
        where=_moment(*position),
        names=[name_of(problem, item) for item in range(problem.n)],
        weights=state.weights.tolist(),
        notches=notches(run, position.k),
        packed=trace.epoch(position.k).packed,
        legend=_LEGEND + ("" if problem.n <= MOST_EXACT_ITEMS else _SAMPLED),
        signals=list(_waiting_signals(state, position)),
    )


def send_bands(job: Job, recipe: Data, at: list[int], first: list[int]) -> None:
    """Send the bands of the `first` items' sliders; then, in a small problem, of all the others."""
    run, deadline = job.run_of(recipe), time.monotonic() + _BANDS_SECONDS

    def check() -> None:
        job.check()
        if time.monotonic() > deadline:
            raise TimeoutError

    problem, (_, position) = run.problem, nearest_position(run, RunPosition.from_data(at))
    items = [item for item in first if 0 <= item < problem.n]
    items += range(problem.n) if problem.n <= MOST_EXACT_ITEMS else []
    with suppress(TimeoutError):
        for item in dict.fromkeys(items):
            job.send(item=item, bands=list(bands(run, position, item, check)))


def send_map(job: Job, recipe: Data, epoch: int = 0, items: list[int] | None = None) -> None:
    """Send the map of two items, true of an epoch. Both are chosen here if they are not given.

    For an epoch to pack what the map shows, a click must set the two weights at the position "at",
    and also the "others" that the map holds at another value than the epoch has.
    """
    run, found = job.run_of(recipe), None
    if (k := epoch or run.record.best_epoch) and run.problem.n <= MOST_EXACT_ITEMS:
        items, k = items if items and max(items) < run.problem.n else None, run.nearest_epoch(k)
        found = build_map_data(record_of(run.record.signals(k)), run.settings, items, job.check, k)
    if found is None or k is None:
        job.send(map=None)
        return
    if set(found["held"]) == {1}:
        k = run.nearest_epoch(run.record.run_of(k).first_epoch)
    weights = run.record.signals(k).epoch(k).weights
    others = [
        {"item": item, "value": held}
        for item, (held, own) in enumerate(zip(found["held"], weights, strict=True))
        if held != own and item not in found["items"]
    ]
    job.send(map=found | {"at": [k, 1, 0], "others": others})


def position_of_stop(run: LabRun, stop: Data) -> RunPosition:
    """Return where a change made at a stop of the player acts: in time to alter what it shows."""
    kind, k = entry(stop, "kind", str), run.nearest_epoch(entry(stop, "k", int))
    if kind == "pass":
        return RunPosition(k, max(entry(stop, "t", int), 1), BEFORE_OFFERS_ARE_READ)
    if kind != "signal" or entry(stop, "step", str) == "EpochStarted":
        return RunPosition(k)
    trace, shown = run.record.signals(k), (entry(stop, "t", int), stop["step"])
    for (index, at), (_, following) in pairwise(_positions_in(trace, k)):
        if (at.t, titles.kind_of(trace.phases[index]).__name__) == shown:
            return following
    if stop["step"] in ("WeightSet", "SignalSet", "AlphaSet"):
        made = (RunPosition.of(c, run.problem.n) for c in run.made if c[:2] == (k, stop["t"]))
        return next(made, RunPosition(k))
    return RunPosition(run.nearest_epoch(k + 1))  # the epoch's last node function has run


def _positions_in(trace: Trace, k: int) -> Iterator[tuple[int, RunPosition]]:
    """Yield the phase of each node function of epoch `k`, with the position just before it."""
    epoch = trace.epoch(k)
    for index in range(epoch.first_phase, epoch.end_phase):
        if (function := titles.actor(phase := trace.phases[index])) in FUNCTIONS:
            yield index, RunPosition(k, phase.t, FUNCTIONS.index(function))


def describe_change(run: LabRun, change: TimedChange) -> str:
    """Describe a change by hand, as in "ω of Tent = 1.82 at the start of epoch 1"."""
    match change.event:
        case WeightSet(item, weight):
            what = f"ω of {name_of(run.problem, item)} = {rounded(weight)}"
        case SignalSet(source, target, signal):
            what = f"signal {source} → {target} = {exact(signal)}"
        case AlphaSet(alpha):
            what = f"α = {rounded(alpha)}"
    return f"{what} at {_moment(*change[:3])}" + ("" if change in run.made else " (never reached)")


def _moment(k: int, t: int, done: int) -> str:
    return f"the start of epoch {k}" if (t, done) == (1, 0) else f"epoch {k}, pass {t}"


def nearest_position(run: LabRun, at: RunPosition) -> tuple[int, RunPosition]:
    """Return a position with the phase after it, or its epoch's start if an edit has removed it."""
    k = run.nearest_epoch(at.k)
    positions = list(_positions_in(run.record.signals(k), k))
    return next((found for found in positions if found[1] == at), positions[0])


def notches(run: LabRun, k: int) -> list[float]:
    """Return a slider's weights, in equal ratios round the power of ten that suits epoch `k`."""
    # The weights before any change by hand, since a drag must not move the scale.
    middle = 10.0 ** round(math.log10(float(np.median(run.record.epoch_start(k).weights))))
    steps = np.geomspace(middle / _REACH, middle * _REACH, _NOTCHES + 1)
    return list(dict.fromkeys(float(f"{weight:.3g}") for weight in steps))


def bands(run: LabRun, at: RunPosition, item: int, check: Callable[[], None]) -> Iterator[Data]:
    """Yield each stretch of an item's slider over which the epoch packs the same, by bisection.

    As long as G rises with ω, an order of moves holds over one unbroken band, so this finds every
    flip. A large problem compares packings only, and may miss one that flips back.
    """
    problem, weights, start = run.problem, notches(run, at.k), run.record.epoch_start(at.k)
    # The changes that a new one there would leave standing. α plays no part within an epoch.
    standing = [
        change
        for change in run.made
        if (at.k, 1) <= change[:2] <= at[:2]
        if isinstance(change.event, WeightSet)
        or (isinstance(change.event, SignalSet) and change[:3] != RunPosition(at.k))
    ]
    simulate = partial(Simulation, problem, run.settings, trace=False, bound=run.epochs.bound)

    @cache
    def epoch_at(notch: int) -> tuple[list[int], list[int | None]]:
        changes = [*standing, at.timed(WeightSet(item, weights[notch]), problem.n)]
        simulation = simulate(epoch=start, changes=changes)
        node, moves = simulation.network.knapsack, []
        while not simulation.finished:
            check()
            simulation.advance()
            moves.append(node.item)
        return np.flatnonzero(node.knapsack.packed).tolist(), moves

    is_small = problem.n <= MOST_EXACT_ITEMS
    compared = 1 if is_small else 0  # the order of the moves, or else the packing
    known = {*np.linspace(0, len(weights) - 1, 2 if is_small else _SAMPLES + 1, dtype=int).tolist()}
    todo = list(pairwise(sorted(known)))
    while todo:
        low, high = todo.pop()
        if high - low > 1 and epoch_at(low)[compared] != epoch_at(high)[compared]:
            known.add(middle := (low + high) // 2)
            todo += [(low, middle), (middle, high)]
    for packed, group in groupby(sorted(known), key=lambda notch: epoch_at(notch)[0]):
        alike, value = list(group), problem.value_of(np.isin(np.arange(problem.n), packed))
        words = {"value": exact(value), "items": join_names(problem, packed, most=6)}
        yield {"first": alike[0], "last": alike[-1], "packed": packed} | words


def _waiting_signals(state: State, at: RunPosition) -> Iterator[Data]:
    """Yield the signals that have been sent, and not yet read."""
    problem, ahead = state.problem, FUNCTIONS[at.done]

    def signal(symbol: str, edge: tuple[str, str], label: str, value: float) -> Data:
        term, codes = GLOSSARY[symbol], _SIGNAL_CODES.get(symbol, [])
        words = {"heading": term.label, "meaning": term.meaning, "label": label, "codes": codes}
        return words | {"edge": edge, "value": exact(float(value))}

    if ahead == ("I", "input") and at.t > 1:
        yield signal("OFKI", ("K", "I"), "K → I", Control(state.ofki))
    for item in range(problem.n):
        node, name = item_name(item), name_of(problem, item)
        if ahead == ("K", "input"):
            yield signal("OFTK", (node, "K"), name, state.oftk[item])
        elif ahead == ("items", "input"):
            yield signal("OFI", ("I", node), name, state.ofi[item])
        elif ahead[0] == "I" and at.t > 1:
            yield signal("OFKT", ("K", node), name, state.ofkt[item])


COMMANDS = {"controls": send_controls, "bands": send_bands, "map": send_map}
