"""Files of JSON Lines: a header, a line for each item, and a closing line with a checksum.

Traces are stored so, with a line for each phase, and so are saved searches. The names of the
events' classes and fields are the file format: keep them.
"""

import json
import math
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from augnet.base import limits
from augnet.base.atomic_files import PathLike
from augnet.base.event import Event
from augnet.base.typed_data import Data, call_with, entry
from augnet.errors import LimitError, TraceError
from augnet.heuristics import HeuristicInfo
from augnet.learning import decisions
from augnet.network import events
from augnet.network.signals import item_name
from augnet.problem import Problem
from augnet.trace.phases import EpochContext, Header, Phase, Sweep

First = TypeVar("First")
Later = TypeVar("Later")
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_BY_ITEM = "changes", "signals", "utilities", "misfits", "feedback", "fixed", "packed", "also_moved"
_BASES = ("Event", "NodeEvent", "ItemEvent", "Intervention", "Decision", "WeightChange")
_EVENT_TYPES: Data = {
    name: kind
    for module in (events, decisions)
    for name, kind in vars(module).items()
    if isinstance(kind, type) and issubclass(kind, Event) and name not in _BASES
}


class LineFormat(NamedTuple):
    """One kind of such file. `noun` and `command` are for error messages."""

    name: str
    version: int
    noun: str
    command: str  # that writes one

    def matches(self, start: bytes) -> bool:
        """Return whether a file that begins with these bytes is of this kind."""
        is_json = start.lstrip(_BYTE_ORDER_MARK + b" \r\n").startswith(b"{")
        return is_json and f'"{self.name}"'.encode() in start[:64]

    def encode(self, first: Data, later: Iterable[Data]) -> Iterator[bytes]:
        """Yield the lines of a file, with their line ends."""
        checksum, count = 0, -1
        for data in chain([{"format": self.name, "version": self.version, **first}], later):
            line = json.dumps(data, separators=(",", ":"), allow_nan=False).encode()
            checksum, count = zlib.crc32(line, checksum), count + 1
            yield line + b"\n"
        yield json.dumps({"end": count, "crc32": checksum}).encode() + b"\n"

    def decode(
        self,
        content: bytes,
        source: str,
        decode_first: Callable[[Data], First],
        decode_later: Callable[[Data, First], Later],
    ) -> tuple[First, list[Later]]:
        """Decode a file, and refuse any damage with a `TraceError`."""
        first: First | None = None
        later: list[Later] = []
        checksum = number = 0
        for number, raw in enumerate(content.splitlines(), start=1):
            line = raw.removeprefix(_BYTE_ORDER_MARK).strip()
            if not line:
                continue
            if first is None and not self.matches(line):
                break
            try:
                data = json.loads(line)
                if first is None:
                    self._check_version(data["version"], source)
                    first = decode_first(data)
                elif "end" not in data:
                    later.append(decode_later(data, first))
                elif data == {"end": len(later), "crc32": checksum}:
                    return first, later
                else:
                    raise ValueError("the checksum shows that a line above was changed or lost")
            except TraceError:
                raise
            except (ValueError, TypeError, LookupError, RecursionError, OverflowError) as error:
                cause = "it is not JSON" if isinstance(error, json.JSONDecodeError) else error
                raise self._damaged(source, number, str(cause)) from None
            checksum = zlib.crc32(line, checksum)
        if first is None:
            raise TraceError(f"{source} is not a {self.noun}. Record one with: {self.command}")
        raise self._damaged(source, number, "the file ends before its closing line")

    def _check_version(self, version: int, source: str) -> None:
        if version > self.version:
            raise TraceError(
                f"{source} is a {self.noun} of format version {version}, from a newer augnet; this "
                f"one reads up to version {self.version}. Upgrade augnet to open it."
            )
        if version < 1:
            raise ValueError(f"there is no format version {version}")

    def _damaged(self, source: str, line: int, cause: str) -> TraceError:
        return TraceError(
            f"{source}, line {line}: the {self.noun} is damaged ({cause.rstrip('.')}). "
            "Copy it again, or record it anew."
        )


FORMAT = LineFormat("augnet-trace", 1, "trace", "augnet trace SOURCE -o FILE")


def encode(header: Header, phases: list[Phase]) -> Iterator[bytes]:
    """Yield the lines of a saved trace."""
    return FORMAT.encode(encode_header(header), map(encode_phase, phases))


def read(path: PathLike) -> bytes:
    """Return the content of a saved trace or search, unless it is too large."""
    try:
        if Path(path).stat().st_size > limits.MAX_TRACE_BYTES:
            raise LimitError(
                f"{path} is larger than the limit for a trace, {limits.MAX_TRACE_BYTES:,} bytes."
            )
        return Path(path).read_bytes()
    except OSError as error:
        raise TraceError(f"Cannot read {path}: {error.strerror}. Check the name.") from None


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
    for name in _BY_ITEM:
        items += getattr(phase, name, ())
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
    sized = [len(getattr(phase, name)) in lengths[name] for name in lengths if hasattr(phase, name)]
    return all(0 <= item < n for item in items) and all(sized)


def plain(value: Any) -> Any:
    """Return a value as JSON data. An infinity becomes text."""
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, tuple | np.ndarray):
        return list(map(plain, value if isinstance(value, tuple) else value.tolist()))
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def _fields(record: Any) -> Data:
    return {one.name: plain(getattr(record, one.name)) for one in fields(record)}
