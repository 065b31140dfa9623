"""Commands behind the Weights panel: what can be changed at a position, and the sliders' bands."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import exact
from augnet.explain.explanation import join_names, name_of
from augnet.explain.labels import lab_labels
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.weight_map.builder import MOST_EXACT_ITEMS
from augnet.lab.session.changes import (
    BEFORE_OFFERS_ARE_READ,
    FUNCTIONS,
    ManualChange,
    RunPosition,
    positions_in,
)
from augnet.lab.session.job import CommandJob
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field, listed
from augnet.network import Control
from augnet.network.events import SignalSet, WeightSet
from augnet.network.signals import item_name
from augnet.search import Simulation
from augnet.trace import State, Sweep

_NOTCHES = 320
_REACH = 5  # a slider runs from a fifth of its middle to five times it
_SAMPLES = 8
_BANDS_SECONDS = 10


class Band(NamedTuple):
    """The notches of a slider from `first` to `last`, over which an epoch packs the same."""

    first: int
    last: int
    packed: tuple[int, ...]


def send_controls(session: Session, request: Data, job: CommandJob) -> None:
    """Send what can be changed "at" a position, or at the "stop" where the player stands."""
    run = session.requested_run(request, job)
    if "at" in request:
        at = RunPosition.from_data(request)
    else:
        at = position_of_stop(run, field(request, "stop", dict))
    job.send(controls=controls(run, at))


def send_bands(session: Session, request: Data, job: CommandJob) -> None:
    """Send the bands of the "first" items' sliders; then, in a small problem, of all the others."""
    run, deadline = session.requested_run(request, job), time.monotonic() + _BANDS_SECONDS

    def check() -> None:
        job.check()
        if time.monotonic() > deadline:
            raise TimeoutError

    problem, every = run.problem, np.arange(run.problem.n)
    finder = BandFinder(run, RunPosition.from_data(request), check)
    items = [item for item in listed(request, "first", int) if 0 <= item < problem.n]
    items += every.tolist() if problem.n <= MOST_EXACT_ITEMS else []
    with suppress(TimeoutError):
        for item in dict.fromkeys(items):
            bands = [
                band._asdict()
                | {"value": exact(problem.value_of(np.isin(every, band.packed)))}
                | {"items": join_names(problem, band.packed, most=6)}
                for band in finder.bands(item)
            ]
            job.send(item=item, bands=bands)


def position_of_stop(run: LabRun, stop: Data) -> RunPosition:
    """Return where a change made at a stop of the player acts: in time to alter what it shows."""
    kind, k = field(stop, "kind", str), run.nearest_epoch(field(stop, "k", int))
    if kind == "pass":
        return RunPosition(k, max(field(stop, "t", int), 1), BEFORE_OFFERS_ARE_READ)
    if kind != "signal" or field(stop, "step", str) == "EpochStarted":
        return RunPosition(k)
    trace, shown = run.epoch_trace(k), (field(stop, "t", int), stop["step"])
    for (index, at), (_, following) in pairwise(positions_in(trace, k)):
        phase = trace.phases[index]
        if (at.t, (phase.kind if isinstance(phase, Sweep) else type(phase)).__name__) == shown:
            return following
    if stop["step"] in ("WeightSet", "SignalSet", "AlphaSet"):
        return next((c.at for c in run.made if c.at[:2] == (k, stop["t"])), RunPosition(k))
    return RunPosition(run.nearest_epoch(k + 1))  # the epoch's last node function has run


def nearest_position(run: LabRun, at: RunPosition) -> tuple[int, RunPosition]:
    """Return a position with the phase after it, or its epoch's start if an edit has removed it."""
    k = run.nearest_epoch(at.k)
    positions = list(positions_in(run.epoch_trace(k), k))
    return next((found for found in positions if found[1] == at), positions[0])


def controls(run: LabRun, at: RunPosition) -> Data:
    """Return the weights at a position and the signals that wait there, for the page to offer."""
    index, at = nearest_position(run, at)
    problem, trace = run.problem, run.epoch_trace(at.k)
    state = trace.state_after(index - 1)
    return {
        "at": list(at),
        "where": lab_labels.position(*at),
        "names": [name_of(problem, item) for item in range(problem.n)],
        "weights": state.weights.tolist(),
        "notches": notches(run, at.k),
        "packed": trace.epoch(at.k).packed,
        "legend": lab_labels.bands_legend(is_exact=problem.n <= MOST_EXACT_ITEMS),
        "signals": list(_waiting_signals(state, at)),
    }


def notches(run: LabRun, k: int) -> list[float]:
    """Return a slider's weights, in equal ratios round the power of ten that suits epoch `k`."""
    # The weights before any change by hand, since a drag must not move the scale.
    middle = 10.0 ** round(math.log10(float(np.median(run.record.epoch_start(k).weights))))
    steps = np.geomspace(middle / _REACH, middle * _REACH, _NOTCHES + 1)
    return list(dict.fromkeys(float(f"{weight:.3g}") for weight in steps))


class BandFinder:
    """Finds where a slider flips the packing, by running one epoch again with one weight set."""

    def __init__(self, run: LabRun, at: RunPosition, check: Callable[[], None]) -> None:
        _, at = nearest_position(run, at)
        self._run, self._at, self._check = run, at, check
        self._start, self._notches = run.record.epoch_start(at.k), notches(run, at.k)
        # The changes that a new one there would leave standing. α plays no part within an epoch.
        self._changes = [
            change
            for change in run.made
            if (at.k, 1) <= change.at[:2] <= at[:2]
            if isinstance(change.event, WeightSet)
            or (isinstance(change.event, SignalSet) and change.at != RunPosition(at.k))
        ]

    def bands(self, item: int) -> list[Band]:
        """Bisect between the notches at which the epoch goes differently.

        As long as G rises with ω, an order of moves holds over one unbroken band, so this finds
        every flip. A large problem compares packings only, and may miss one that flips back.
        """
        epoch_at = cache(lambda notch: self._epoch(item, self._notches[notch]))
        last, is_small = len(self._notches) - 1, self._run.problem.n <= MOST_EXACT_ITEMS
        compared = 1 if is_small else 0  # the moves, or else the packing
        known = {*np.linspace(0, last, 2 if is_small else _SAMPLES + 1, dtype=int).tolist()}
        todo = list(pairwise(sorted(known)))
        while todo:
            low, high = todo.pop()
            if high - low > 1 and epoch_at(low)[compared] != epoch_at(high)[compared]:
                known.add(middle := (low + high) // 2)
                todo += [(low, middle), (middle, high)]
        alike = groupby(sorted(known), key=lambda notch: epoch_at(notch)[0])
        groups = [(packed, list(group)) for packed, group in alike]
        return [Band(group[0], group[-1], packed) for packed, group in groups]

    def _epoch(self, item: int, weight: float) -> tuple[tuple[int, ...], tuple[int | None, ...]]:
        """Return the packing, and the order of the moves."""
        run, changes = self._run, [*self._changes, ManualChange(self._at, WeightSet(item, weight))]
        simulation = Simulation(
            run.problem,
            run.settings,
            trace=False,
            epoch=self._start,
            bound=run.record.bound,
            changes=[change.timed(run.problem.n) for change in changes],
        )
        node, moves = simulation.network.knapsack, []
        while not simulation.finished:
            self._check()
            simulation.advance()
            moves.append(node.item)
        return tuple(np.flatnonzero(node.knapsack.packed).tolist()), tuple(moves)


def _waiting_signals(state: State, at: RunPosition) -> Iterator[Data]:
    """Yield the signals that have been sent, and not yet read."""
    problem, ahead = state.problem, FUNCTIONS[at.done]

    def signal(symbol: str, edge: tuple[str, str], label: str, value: float) -> Data:
        term, codes = GLOSSARY[symbol], lab_labels.SIGNAL_CODES.get(symbol, [])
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


COMMANDS = {"controls": send_controls, "bands": send_bands}
