"""A saved search, as JSON Lines: a header, a line for each run, and a line with a checksum.

The field names of `_SavedRun` are the file format: keep them.
"""

import base64
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from augnet.base.typed_data import Data, call_with
from augnet.bound import Bound
from augnet.core import Core
from augnet.learning import Batch
from augnet.learning.decisions import StopReason
from augnet.learning.protocol import Weights
from augnet.network.events import Intervention
from augnet.search.changes import TimedChange
from augnet.search.run_log import RunLog
from augnet.trace import Header, codec
from augnet.trace.storage import LineFormat

FORMAT = LineFormat("augnet-search", 1, "saved search", "augnet solve SOURCE --save FILE")


class SavedSearch(NamedTuple):
    """All that a file holds."""

    header: Header
    bound: Bound
    logs: Sequence[RunLog]
    changes: Sequence[TimedChange]
    stop_reason: StopReason | None


@dataclass
class _SavedRun:
    """One line of the file. The dicts go by attempt."""

    heuristic: str
    restart: int
    attempts: int
    counted: int
    stop: StopReason | None
    batched: bool
    logged: tuple[int, ...]  # the attempts that the next two fields describe
    scores: tuple[int, ...]
    repeat_of: tuple[int, ...]
    packings: str  # of the epochs that are no repeats: their bits, row by row, in base 64
    decision_attempts: tuple[int, ...]
    decisions: tuple[str, ...]
    alphas: dict[int, float]
    start_weights: dict[int, tuple[float, ...]]  # of the free items, if the epoch had a core
    cores: dict[int, tuple[int, ...]]  # the free items
    fixed_in: dict[int, tuple[int, ...]]  # the items outside the core that are packed
    edited_weights: dict[int, tuple[float, ...]]
    last_weight_sum: float


def looks_like_search(start: bytes) -> bool:
    """Tell whether a file is a saved search.

    Parameters
    ----------
    start : bytes
        The first hundred or more bytes of the file.

    Returns
    -------
    bool
        True if `SearchRecord.from_bytes` should be given the file.
    """
    return FORMAT.matches(start)


def encode(search: SavedSearch) -> Iterator[bytes]:
    """Yield the lines of the file."""
    target = search.bound.target
    first = codec.encode_header(search.header) | {
        "target": None if target == math.inf else int(target),
        "stop_reason": search.stop_reason,
        "changes": [[*change[:3], codec.encode_phase(change.event)] for change in search.changes],
    }
    return FORMAT.encode(first, (codec.encode_fields(_saved_run(log)) for log in search.logs))


def decode(lines: Iterable[bytes], source: str) -> SavedSearch:
    """Read the lines of a file, and refuse any damage with a `TraceError`."""
    search, logs = FORMAT.decode(lines, source, _decode_first_line, _decode_run)
    k = 1
    for log in logs:
        log.first_epoch, k = k, k + log.attempts
    return search._replace(logs=logs)


def _saved_run(log: RunLog) -> _SavedRun:
    logged, scores, repeat_of = map(tuple, log.history.T.tolist())
    batched = {at: w for at, w in log.start_weights.items() if isinstance(w, Batch)}
    return _SavedRun(
        heuristic=log.heuristic,
        restart=log.restart,
        attempts=log.attempts,
        counted=log.counted,
        stop=log.stop,
        batched=log.batched,
        logged=logged,
        scores=scores,
        repeat_of=repeat_of,
        packings=base64.b64encode(log.packings[np.array(repeat_of) == 0].tobytes()).decode(),
        decision_attempts=tuple(attempt for attempt, _ in log.decisions),
        decisions=tuple(name for _, name in log.decisions),
        alphas=log.alphas,
        start_weights={
            at: tuple((w.weights[0] if isinstance(w, Batch) else w).tolist())
            for at, w in log.start_weights.items()
        },
        cores={at: tuple(w.core.free.tolist()) for at, w in batched.items()},
        fixed_in={at: tuple(np.flatnonzero(w.core.packed).tolist()) for at, w in batched.items()},
        edited_weights={at: tuple(w.tolist()) for at, w in log.edited_weights.items()},
        last_weight_sum=log.last_weight_sum,
    )


def _decode_first_line(data: Data) -> SavedSearch:
    header, changes = codec.decode_header(data), []
    for k, t, step, encoded in data["changes"]:
        if not isinstance(event := codec.decode_phase(encoded, header), Intervention):
            raise ValueError("a change by hand is of an unknown kind")
        changes.append(TimedChange(int(k), int(t), int(step), event))
    target = math.inf if data["target"] is None else int(data["target"])
    bound = Bound(header.upper_bound, np.array(header.prices), target)
    reason = None if data["stop_reason"] is None else StopReason(data["stop_reason"])
    return SavedSearch(header, bound, (), changes, reason)


def _decode_run(data: Data, search: SavedSearch) -> RunLog:
    saved = call_with(_SavedRun, data)
    n, names = search.header.problem.n, [info.name for info in search.header.heuristics]
    history = list(zip(saved.logged, saved.scores, saved.repeat_of, strict=True))
    new = [attempt for attempt, _, repeat_of in history if not repeat_of]
    bits = np.frombuffer(base64.b64decode(saved.packings, validate=True), np.uint8)
    by_attempt = dict(zip(new, bits.reshape(len(new), math.ceil(n / 8)), strict=True))
    in_order = list(saved.logged) == sorted(set(saved.logged))
    known = {*saved.decision_attempts, *saved.alphas} <= set(saved.logged) or saved.batched
    if not (saved.heuristic in names and in_order and known and saved.logged[-1] <= saved.attempts):
        raise ValueError("a run does not suit the search")
    return RunLog(
        saved.heuristic,
        saved.restart,
        attempts=saved.attempts,
        counted=saved.counted,
        stop=saved.stop,
        batched=saved.batched,
        history=np.array(history, dtype=np.int64),
        packings=np.array([by_attempt[repeat_of or at] for at, _, repeat_of in history]),
        decisions=list(zip(saved.decision_attempts, saved.decisions, strict=True)),
        alphas=saved.alphas,
        start_weights={at: _start_weights(saved, at, search.header) for at in saved.start_weights},
        edited_weights={at: np.array(w).reshape(n) for at, w in saved.edited_weights.items()},
        last_weight_sum=saved.last_weight_sum,
    )


def _start_weights(saved: _SavedRun, attempt: int, header: Header) -> Weights:
    weights, n = np.array(saved.start_weights[attempt], dtype=np.float64), header.problem.n
    if attempt not in saved.cores:
        return weights.reshape(n)
    packed = np.isin(np.arange(n), saved.fixed_in[attempt])
    core = Core(np.array(saved.cores[attempt], dtype=np.int64), packed)
    core.check(header.problem)
    return Batch(weights.reshape(1, len(core.free)), core)
