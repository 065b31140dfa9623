"""Convert phases to JSON data and back. Class and field names are the file format: keep them."""

import math
from dataclasses import fields
from typing import Any

import numpy as np

from augnet.base.event import Event
from augnet.base.typed_data import Data, call_with, entry
from augnet.heuristics import HeuristicInfo
from augnet.learning import decisions
from augnet.network import events
from augnet.network.signals import item_name
from augnet.problem import Problem
from augnet.trace.phases import EpochContext, Header, Phase, Sweep

_BASES = ("Event", "NodeEvent", "ItemEvent", "Intervention", "Decision", "WeightChange")
_EVENT_TYPES: Data = {
    name: kind
    for module in (events, decisions)
    for name, kind in vars(module).items()
    if isinstance(kind, type) and issubclass(kind, Event) and name not in _BASES
}


def encode_header(header: Header) -> Data:
    """Return the first line of a trace, without its format and version."""
    problem = header.problem.to_dict()
    contexts = {k: _fields(context) for k, context in header.contexts.items()}
    # The first release would refuse a problem with "origins" among its own entries.
    optional = {"contexts": contexts, "origins": problem.pop("origins", None)}
    optional["overrides"] = header.overrides
    return {
        "seed": header.settings.get("seed"),
        "settings": header.settings,
        "problem": problem,
        "upper_bound": header.upper_bound,
        "prices": header.prices,
        "heuristics": [_fields(info) for info in header.heuristics],
        "excerpt": header.excerpt,
    } | {name: value for name, value in optional.items() if value}


def decode_header(data: Data) -> Header:
    """Return the header that `encode_header` wrote."""
    heuristics = entry(data, "heuristics", list[Data])
    contexts = entry(data, "contexts", dict[int, Data], {})
    header = call_with(
        Header,
        data,
        problem=Problem(**data["problem"], origins=data.get("origins")),
        heuristics=tuple(call_with(HeuristicInfo, info) for info in heuristics),
        contexts={k: call_with(EpochContext, context) for k, context in contexts.items()},
    )
    n = header.problem.n
    for context in header.contexts.values():
        items = context.previous_packed + context.best_packed
        if len(context.weights) != n or not all(0 <= item < n for item in items):
            raise ValueError("its header does not suit the problem")
    if not header.heuristics or len(header.prices) != header.problem.m:
        raise ValueError("its header is incomplete")
    return header


def encode_phase(phase: Phase) -> Data:
    """Return one line of a trace."""
    data = {name: value for name, value in _fields(phase).items() if value or name != "also_moved"}
    kind = data.pop("kind") if isinstance(phase, Sweep) else type(phase)
    return {"event": kind.__name__, **data}


def decode_phase(data: Data, header: Header) -> Phase:
    """Return the phase that `encode_phase` wrote, checked against the size of the problem."""
    if (kind := _EVENT_TYPES.get(data["event"])) is None:
        raise ValueError(f"there is no event {data['event']!r}")
    is_sweep = issubclass(kind, events.ItemEvent)
    phase: Phase = call_with(Sweep, data, kind=kind) if is_sweep else call_with(kind, data)
    if not _suits(phase, header):
        raise ValueError("an event does not suit the problem")
    return phase


def _suits(phase: Phase, header: Header) -> bool:
    n, m = header.problem.n, header.problem.m
    items = [item] if (item := getattr(phase, "item", None)) is not None else []
    for name in ("changes", "signals", "utilities", "misfits", "feedback", "fixed", "packed"):
        items += getattr(phase, name, ())
    items += getattr(phase, "also_moved", ())
    lengths = {"weights": (n,), "draws": (0, n), "residual": (m,), "rates": (0, m)}
    match phase:
        case Sweep(first=first, count=count):
            items += first, first + count - 1, count - 1
        case decisions.Reinforced():
            lengths["previous"] = (n,)
        case decisions.WeightsDrawn() | decisions.CentresMoved():
            lengths |= dict.fromkeys(("centres", "draws", "previous", "in_elite", "in_round"), (n,))
        case events.EpochStarted(heuristic):
            items += [] if any(heuristic == info.name for info in header.heuristics) else [n]
        case events.SignalSet("K", "I", signal):
            return signal in (0, 1, 2)
        case events.SignalSet(source, target):
            return (target if source in ("I", "K") else source) in map(item_name, range(n))
    return all(0 <= item < n for item in items) and all(
        len(getattr(phase, name)) in allowed
        for name, allowed in lengths.items()
        if hasattr(phase, name)
    )


def plain(value: Any) -> Any:
    """Return a value as JSON data. An infinity becomes text."""
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, tuple | np.ndarray):
        return list(map(plain, value if isinstance(value, tuple) else value.tolist()))
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def _fields(record: Any) -> Data:
    return {one.name: plain(getattr(record, one.name)) for one in fields(record)}
