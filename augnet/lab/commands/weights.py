"""What can be changed at a step of a run, and where a weight's slider flips the packing."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import exact
from augnet.errors import InputError
from augnet.explain.explanation import join_names, name_of
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.weight_map.builder import MOST_EXACT_ITEMS
from augnet.lab.session.changes import (
    FUNCTIONS,
    ManualChange,
    RunPosition,
    place_after,
    place_of,
    places,
    walk,
)
from augnet.lab.session.job import CommandJob
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field, listed
from augnet.lab.stepper.resume import one_epoch
from augnet.network import Control, events
from augnet.network.signals import item_name
from augnet.problem.bound import lp_bound
from augnet.search.schedule import RunSchedule
from augnet.trace import State, Trace

_NOTCHES = 320
_REACH = 5  # a slider runs from a fifth of its middle to five times it
_SAMPLES = 8
_LEGEND = "Each band shows the value packed. In a filled band, the item is in."
_LARGE = " They appear for the slider you touch, and a narrow one may be missed."
OFFERED = FUNCTIONS.index(("K", "input"))  # where a change to a pass is made


class Stretch(NamedTuple):
    """The notches of a slider from `first` to `last`, over which an epoch packs the same."""

    first: int
    last: int
    packed: tuple[int, ...]


def place_of_stop(trace: Trace, level: str, phase: int) -> RunPosition:
    """Where a change made at a stop of the player takes effect: in time to alter what it shows."""
    if not 0 <= phase < len(trace.phases):
        raise InputError(f"This run has no step {phase}.")
    shown = trace.phases[phase]
    if level == "signal" and (place := place_after(trace, phase)):
        is_closing = place.k == trace.epochs[-1].k and phase >= trace.epochs[-1].end_phase
        if not is_closing:
            return place
    if level == "start":
        return RunPosition(1)
    if level == "pass" and isinstance(shown, events.KnapsackActivation):
        return RunPosition(shown.k, shown.t, OFFERED)
    return RunPosition(min(max(shown.k, 1), trace.epochs[-1].k))


def nearest(trace: Trace, at: RunPosition) -> tuple[int, RunPosition]:
    """The phase that follows a place; where an edit has removed it, its epoch's or the last's."""
    epoch = trace.epoch(min(at.k, trace.epochs[-1].k))
    within = list(takewhile(lambda one: one[0] < epoch.end_phase, places(trace, epoch.first_phase)))
    if epoch.k > 1:
        # An epoch that a signal cut short hands over its weights only as the next one starts.
        last = trace.phases[trace.epoch(epoch.k - 1).end_phase - 1]
        within = within[isinstance(last, events.Intervention) :]
    return next((one for one in within if one[1] == at), within[0])


def controls(run: LabRun, at: RunPosition) -> Data:
    """The weights at a place and the signals that wait there, for the page to offer."""
    index, at = nearest(run.trace, at)
    problem, state = run.problem, run.trace.state_after(index - 1)
    return {
        "at": list(at),
        "where": str(at),
        "names": [name_of(problem, item) for item in range(problem.n)],
        "weights": state.weights.tolist(),
        "notches": notches(run.trace, at.k),
        "packed": run.trace.epoch(at.k).packed,
        "legend": _LEGEND + _LARGE * (problem.n > MOST_EXACT_ITEMS),
        "signals": list(_waiting(state, at)),
    }


def notches(trace: Trace, k: int) -> list[float]:
    """A slider's weights, in equal ratios round the power of ten that suits epoch `k`."""
    start = trace.epoch(max(k - 1, 1)).weights if k > 1 else [1]  # a drag must not move the scale
    middle = 10.0 ** round(math.log10(float(np.median(start))))
    steps = np.geomspace(middle / _REACH, middle * _REACH, _NOTCHES + 1)
    return list(dict.fromkeys(float(f"{weight:.3g}") for weight in steps))


class Slider:
    """Makes the epoch of a place again, with one weight set there."""

    def __init__(self, run: LabRun, at: RunPosition, check: Callable[[], None]) -> None:
        _, self._at = nearest(run.trace, at)
        start = run.trace.phases[run.trace.epoch(self._at.k).first_phase]
        assert isinstance(start, events.EpochStarted)
        self._start, self._check, self._problem = start, check, run.problem
        self._search = RunSchedule(run.problem, lp_bound(run.problem), run.settings)
        # What a new change there would leave standing; α plays no part within an epoch.
        self._changes = [
            change
            for change in run.made
            if (self._at.k, 1) <= change.at[:2] <= self._at[:2]
            if change.item is not None or (change.edge and change.at != RunPosition(self._at.k))
        ]
        self._notches = notches(run.trace, self._at.k)

    def stretches(self, item: int) -> list[Stretch]:
        """Bisect between notches at which the epoch goes differently.

        As long as G rises with ω, an order of moves holds over one unbroken stretch, so this finds
        every flip. A large problem compares packings only, and may miss one that flips back.
        """
        epoch_at = cache(lambda notch: self._epoch(item, self._notches[notch]))
        last, is_small = len(self._notches) - 1, self._problem.n <= MOST_EXACT_ITEMS
        known = {*np.linspace(0, last, 2 if is_small else _SAMPLES + 1, dtype=int).tolist()}
        todo = list(pairwise(sorted(known)))
        while todo:
            low, high = todo.pop()
            if high - low > 1 and epoch_at(low)[is_small] != epoch_at(high)[is_small]:
                known.add(middle := (low + high) // 2)
                todo += [(low, middle), (middle, high)]
        alike = groupby(sorted(known), key=lambda notch: epoch_at(notch)[0])
        groups = [(packed, list(group)) for packed, group in alike]
        return [Stretch(group[0], group[-1], packed) for packed, group in groups]

    def _epoch(self, item: int, weight: float) -> tuple[tuple[int, ...], tuple[int | None, ...]]:
        """The packing, and the order of the moves."""
        simulation = one_epoch(self._search, self._start, trace=False)
        changes = [*self._changes, ManualChange(self._at, weight, item)]
        node, moves = simulation.network.knapsack, []
        for change in walk(simulation, changes):
            self._check()
            moves += [] if change else [node.item]
        return tuple(np.flatnonzero(node.knapsack.packed).tolist()), tuple(moves)


def _waiting(state: State, at: RunPosition) -> Iterator[Data]:
    """The signals that have been sent, and not yet read."""
    problem, ahead = state.problem, FUNCTIONS[at.done]

    def signal(symbol: str, edge: tuple[str, str], who: str, value: float, codes: Data) -> Data:
        term = GLOSSARY[symbol]
        what = {"heading": term.label, "meaning": term.meaning, "label": who, "edge": edge}
        return what | {"value": exact(float(value)), "codes": list(codes.items())}

    if ahead == ("I", "input") and at.t > 1:
        codes = {"1": "next pass", "2": "end the epoch", "0": "stop"}
        yield signal("OFKI", ("K", "I"), "K → I", Control(state.ofki), codes)
    for item in range(problem.n):
        node, name = item_name(item), name_of(problem, item)
        if ahead == ("K", "input"):
            yield signal("OFTK", (node, "K"), name, state.oftk[item], {})
        elif ahead == ("items", "input"):
            yield signal("OFI", ("I", node), name, state.ofi[item], {"1": "wake", "0": "let sleep"})
        elif ahead[0] == "I" and at.t > 1:
            codes = {"0": "nothing", "1": "switch off", "-1": "switch on"}
            yield signal("OFKT", ("K", node), name, state.ofkt[item], codes)


_MARKING_SECONDS = 10


def send_marks(session: Session, request: Data, job: CommandJob) -> None:
    """The marks of the `first` items' sliders; then, in a small problem, of all the others."""
    run, at, first = (
        session.requested_run(request, job),
        place_of(request),
        listed(request, "first", int),
    )
    problem, deadline = run.problem, time.monotonic() + _MARKING_SECONDS

    def check() -> None:
        job.check()
        if time.monotonic() > deadline:
            raise TimeoutError

    slider, every = Slider(run, at, check), np.arange(problem.n)
    items = [item for item in first if 0 <= item < problem.n]
    items += every.tolist() if problem.n <= MOST_EXACT_ITEMS else []
    with suppress(TimeoutError):
        for item in dict.fromkeys(items):
            marks = [
                stretch._asdict()
                | {"value": exact(problem.value_of(np.isin(every, stretch.packed)))}
                | {"items": join_names(problem, stretch.packed, most=6)}
                for stretch in slider.stretches(item)
            ]
            job.send(item=item, marks=marks)


def send_controls(session: Session, request: Data, job: CommandJob) -> None:
    """Send what can be changed at a position, or at a stop of the player."""
    run = session.requested_run(request, job)
    if "at" in request:
        at = place_of(request)
    else:
        at = place_of_stop(run.trace, field(request, "kind", str), field(request, "phase", int))
    job.send(controls=controls(run, at))


COMMANDS = {"controls": send_controls, "marks": send_marks}
