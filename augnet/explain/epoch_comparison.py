"""What learning changed between two epochs, and in which pass."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import apart, exact
from augnet.explain.explanation import before_and_after, join_names, name_of
from augnet.explain.labels.titles import heuristic_name
from augnet.network import events
from augnet.problem import Problem
from augnet.trace import Trace
from augnet.trace.divergence import Contest, Rival, contests, ranked_passes, scales_with_weight
from augnet.trace.epochs import Epoch

NO_SINGLE_PASS = "No single pass explains it"
ONLY_THE_ORDER = "Both end up as before, but their order changes the room left for others."


class RivalRow(NamedTuple):
    """A rival as a line of a table. Each pair is under the earlier and the later weights."""

    item: int
    name: str
    weights: tuple[str, str]
    utilities: tuple[str, str]
    chosen: tuple[bool, bool]


@dataclass(frozen=True)
class Comparison:
    """Epoch `k2` set beside epoch `k1`. Items are counted from 0."""

    k1: int
    k2: int
    entered: tuple[int, ...]
    left: tuple[int, ...]
    values: tuple[float, float]  # KV of each
    change: float  # in KV
    deciding_pass: int | None  # of epoch k2; None if no single pass explains the change
    contests: tuple[Contest, ...]  # every pass in which the weights decided something
    what: str  # "Tent replaced Water"
    title: str  # "Pass 3 decided it"
    reason: str
    rows: tuple[RivalRow, ...]  # `rivals`, ready to show

    @property
    def rivals(self) -> tuple[Rival, ...]:
        """The winner and the loser of the first pass that decided something."""
        return self.contests[0][1:] if self.contests else ()

    @property
    def sentence(self) -> str:
        """What changed, and what that did to KV."""
        before, after = map(exact, self.values)
        return f"{self.what}. " + (f"{before} → {after}." if self.change else f"KV stays {after}.")

    @property
    def account(self) -> str:
        """The reason as a sentence of its own. A name that begins it keeps its case."""
        named_first = self.rows and self.reason.startswith(f"{self.rows[0].name} (ω")
        return self.reason if named_first else self.reason[0].upper() + self.reason[1:]

    @property
    def headings(self) -> tuple[str, str]:
        """What the two halves of `rows` stand for."""
        return f"epoch {self.k1}'s weights", f"epoch {self.k2}'s weights"

    def __str__(self) -> str:
        lead = f"Epoch {self.k2} against epoch {self.k1}"
        return f"{lead}: {self.sentence}\n{self.title}: {self.reason}"


def compare(trace: Trace, k1: int, k2: int) -> Comparison:
    """What epoch `k2` packed differently from epoch `k1`, and why."""
    earlier, later, problem = trace.epoch(k1), trace.epoch(k2), trace.problem
    entered = tuple(sorted({*later.packed} - {*earlier.packed}))
    left = tuple(sorted({*earlier.packed} - {*later.packed}))
    info = next(info for info in trace.header.heuristics if info.name == later.heuristic)
    found: list[Contest] = []
    title, deciding_pass = NO_SINGLE_PASS, None
    if not entered and not left:
        title, reason = "Nothing changed", "the weights did not move enough to change the packing."
        reason = "the weights are the same." if earlier.weights == later.weights else reason
    elif not (reason := _other_cause(trace, earlier, later)):
        old, new = (
            ranked_passes(trace.phases[epoch.first_phase : epoch.end_phase])
            for epoch in (earlier, later)
        )
        found = contests(old, new, info.starts_full, trace.settings.get("reading") != "printed")
        rivals = {rival.item for contest in found for rival in contest[1:]}
        judged_all = scales_with_weight(old, new) or rivals >= {*entered, *left}
        if len(found) == 1 and judged_all:
            title, deciding_pass = f"Pass {found[0].t} decided it", found[0].t
        reason = _reason(problem, found, judged_all, info.starts_full)
        if deciding_pass and rivals.isdisjoint([*entered, *left]):
            reason += f" {ONLY_THE_ORDER}"
    units = problem.value_grid.units
    change = problem.value_from_units(int(units[list(entered)].sum() - units[list(left)].sum()))
    rows = _rows(problem, found[0]) if found else ()
    what, values = _what(problem, entered, left), (earlier.value, later.value)
    decided = deciding_pass, tuple(found), what, title, reason, rows
    return Comparison(earlier.k, later.k, entered, left, values, change, *decided)


def _what(problem: Problem, entered: tuple[int, ...], left: tuple[int, ...]) -> str:
    if entered and left:
        return f"{join_names(problem, entered)} replaced {join_names(problem, left)}"
    if entered or left:
        return f"{join_names(problem, entered or left)} {'came in' if entered else 'dropped out'}"
    return "The packing is the same"


def _other_cause(trace: Trace, earlier: Epoch, later: Epoch) -> str:
    """Why the two epochs differ in more than their weights, if they do."""
    if earlier.heuristic != later.heuristic:
        one, other = (heuristic_name(epoch.heuristic) for epoch in (earlier, later))
        return f"epoch {earlier.k} packs with {one} and epoch {later.k} with {other}."
    first, second = (trace.phases[epoch.first_phase] for epoch in (earlier, later))
    assert isinstance(first, events.EpochStarted) and isinstance(second, events.EpochStarted)
    if (first.fixed, first.packed) != (second.fixed, second.packed):
        return "the two epochs decide on different cores."
    for epoch in (earlier, later):
        phases = trace.phases[epoch.first_phase : epoch.last_phase + 1]
        if any(isinstance(phase, events.SignalSet) for phase in phases):
            return f"a signal was changed by hand in epoch {epoch.k}."
    return ""


def _reason(problem: Problem, found: list[Contest], judged_all: bool, removes: bool) -> str:
    if not found:
        return "the weights do not account for it: a heuristic or a node of your own has a say."
    new, old = _rows(problem, found[0])
    beats = "ranks below" if removes else "ranks above"
    result = " and comes out first" if removes else ""
    if not found[0].winner.fits:
        result = " but does not fit, which as printed ends the epoch"
    one, other = (before_and_after(*rival.weights) for rival in found[0][1:])
    story = (
        f"{new.name} (ω {one}) now {beats} {old.name} (ω {other}){result}: G is {new.utilities[1]} "
        f"against {old.utilities[1]}, where the old weights give {new.utilities[0]} against "
        f"{old.utilities[0]}."
    )
    if len(found) > 1:
        return f"the weights decided {len(found)} passes. In the first, pass {found[0].t}, {story}"
    return story if judged_all else f"the epochs part in pass {found[0].t}, where {story}"


def _rows(problem: Problem, contest: Contest) -> tuple[RivalRow, ...]:
    rivals = contest[1:]
    utilities = np.array([apart(*(r.utilities[when] for r in rivals)) for when in (0, 1)]).T
    return tuple(
        RivalRow(r.item, name_of(problem, r.item), apart(*r.weights), (str(g[0]), str(g[1])), won)
        for r, g, won in zip(rivals, utilities, [(False, True), (True, False)], strict=True)
    )
