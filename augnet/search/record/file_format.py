"""A saved search, as JSON Lines: a header, a line for each run, and a line with a checksum.

The keys of `_encode_run` are the file format: keep them. Its dicts go by attempt.
"""

import base64
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from augnet.base.typed_data import Data, call_with, entry
from augnet.bound import Bound
from augnet.core import Core
from augnet.learning import Batch
from augnet.learning.decisions import StopReason
from augnet.learning.protocol import Weights
from augnet.network.events import Intervention
from augnet.problem import Problem
from augnet.search.changes import TimedChange
from augnet.search.run import RunLog
from augnet.trace import Header, storage

_AS_THEY_ARE = "heuristic", "restart", "attempts", "counted", "stop", "batched"
FORMAT = storage.LineFormat("augnet-search", 1, "saved search", "augnet solve SOURCE --save FILE")
FirstLine = tuple[Header, Bound, Sequence[TimedChange], StopReason | None]


def looks_like_record(start: bytes) -> bool:
    """Return whether a file that begins with these bytes is a saved search or a saved trace."""
    return FORMAT.matches(start) or storage.FORMAT.matches(start)


def encode(search: FirstLine, logs: Iterable[RunLog]) -> Iterator[bytes]:
    """Yield the lines of the file."""
    header, bound, changes, stop_reason = search
    first = storage.encode_header(header) | {
        "target": None if bound.target == math.inf else int(bound.target),
        "stop_reason": stop_reason,
        "changes": [[*change[:3], storage.encode_phase(change.event)] for change in changes],
    }
    return FORMAT.encode(first, (storage.plain(_encode_run(log)) for log in logs))


def decode(content: bytes, source: str) -> tuple[FirstLine, list[RunLog]]:
    """Read a file, and refuse any damage with a `TraceError`."""
    search, logs = FORMAT.decode(content, source, _decode_first_line, _decode_run)
    for before, log in pairwise(logs):
        log.first_epoch = before.first_epoch + before.attempts
    return search, logs


def _encode_run(log: RunLog) -> Data:
    logged, scores, repeat_of = log.history.T.tolist()
    new_packings = log.packings[np.array(repeat_of) == 0]  # a repeat's is not saved again
    batched = {at: w for at, w in log.start_weights.items() if isinstance(w, Batch)}
    starts = log.start_weights | {at: batch.weights[0] for at, batch in batched.items()}
    return {name: getattr(log, name) for name in _AS_THEY_ARE} | {
        "logged": logged,  # the attempts that the next two describe
        "scores": scores,
        "repeat_of": repeat_of,
        "packings": base64.b64encode(new_packings.tobytes()).decode(),
        "decision_attempts": [attempt for attempt, _ in log.decisions],
        "decisions": [name for _, name in log.decisions],
        "alphas": log.alphas,
        "start_weights": starts,  # of the free items, if the epoch had a core
        "cores": {at: batch.core.free for at, batch in batched.items()},
        "fixed_in": {at: np.flatnonzero(batch.core.packed) for at, batch in batched.items()},
        "edited_weights": log.edited_weights,
        "last_weight_sum": log.last_weight_sum,
    }


def _decode_first_line(data: Data) -> FirstLine:
    header, changes = storage.decode_header(data), []
    for k, t, step, encoded in data["changes"]:
        if not isinstance(event := storage.decode_phase(encoded, header), Intervention):
            raise ValueError("a change by hand is of an unknown kind")
        changes.append(TimedChange(int(k), int(t), int(step), event))
    target = math.inf if data["target"] is None else int(data["target"])
    bound = Bound(header.upper_bound, np.array(header.prices), target)
    reason = None if data["stop_reason"] is None else StopReason(data["stop_reason"])
    return header, bound, changes, reason


def _decode_run(data: Data, search: FirstLine) -> RunLog:
    problem, names = search[0].problem, [info.name for info in search[0].heuristics]
    columns = [entry(data, name, list[int]) for name in ("logged", "scores", "repeat_of")]
    logged, history = columns[0], list(zip(*columns, strict=True))
    new = [attempt for attempt, _, repeat_of in history if not repeat_of]
    bits = np.frombuffer(base64.b64decode(data["packings"], validate=True), np.uint8)
    by_attempt = dict(zip(new, bits.reshape(len(new), math.ceil(problem.n / 8)), strict=True))
    decided = entry(data, "decision_attempts", list[int])
    edited = entry(data, "edited_weights", dict[int, list[float]])
    log = call_with(
        RunLog,
        {name: data[name] for name in (*_AS_THEY_ARE, "alphas", "last_weight_sum")},
        history=np.array(history, dtype=np.int64),
        packings=np.array([by_attempt[repeat_of or at] for at, _, repeat_of in history]),
        decisions=list(zip(decided, entry(data, "decisions", list[str]), strict=True)),
        start_weights=dict(_start_weights(data, problem)),
        edited_weights={at: np.array(w).reshape(problem.n) for at, w in edited.items()},
    )
    in_order = logged == sorted(set(logged)) and logged[-1] <= log.attempts
    known = {*decided, *log.alphas} <= set(logged) or log.batched
    if not (log.heuristic in names and in_order and known):
        raise ValueError("a run does not suit the search")
    return log


def _start_weights(data: Data, problem: Problem) -> Iterator[tuple[int, Weights]]:
    cores, fixed_in = (entry(data, name, dict[int, list[int]]) for name in ("cores", "fixed_in"))
    for at, given in entry(data, "start_weights", dict[int, list[float]]).items():
        weights = np.array(given, dtype=np.float64)
        if at in cores:
            core = Core(np.array(cores[at], np.int64), np.isin(np.arange(problem.n), fixed_in[at]))
            core.check(problem)
            yield at, Batch(weights.reshape(1, len(core.free)), core)
        else:
            yield at, weights.reshape(problem.n)
