"""Turn a trace into the player's script: every number and sentence it will show, ready worded.

Each step carries a patch, {field: value} or {field: {index: value}}, to what was on show before.
The page only applies patches and fills in templates; it knows nothing of the algorithm.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from augnet.base.numerals import exact, rounded
from augnet.explain import Explanation, explain, knapsack, titles, why
from augnet.explain.nodes import item_function
from augnet.explain.why_item import Standing, standing
from augnet.learning.decisions import Improved
from augnet.network import Action, events
from augnet.trace import Phase, State, Sweep, Trace, timeline

BUDGET = 330_000  # utilities, and their like in other steps; about 2.5 MB of page
_COST_OF_A_PASS = 40
_COST_OF_A_WEIGHT = 5  # in every epoch, folded or not
_CONTENDERS = 10
_TEMPLATED = (Standing.OUTRANKED, Standing.SPARED)
_LASTING = (Standing.PACKED, Standing.REMOVED, Standing.FIXED_IN, Standing.FIXED_OUT)


def build_script(trace: Trace) -> dict[str, Any]:
    """All that the page needs, as JSON-ready data."""
    problem, header, epochs = trace.problem, trace.header, trace.epochs
    folded = _epochs_to_fold(trace, epochs)
    writer, step_of = _Writer(), {}
    for index, (phase, state) in enumerate(trace.walk_phases()):
        if phase.k not in folded or not isinstance(phase, Sweep | events.NodeEvent):
            step_of[index] = len(writer.steps)
            writer.add(phase, state)
    notice = (
        f"To keep the page small, {len(folded)} of {len(epochs)} epochs (repeats first) show their "
        "result and their learning, but not their passes."
    )
    return {
        "name": problem.name,
        "method": f"{titles.size(trace)}; {titles.method(trace)}",
        "notice": notice if folded else "",
        "items": problem.items,
        "resources": problem.resources,
        "values": list(map(exact, problem.values)),
        "capacities": list(map(exact, problem.capacities)),
        "totalValue": float(problem.values.sum()),
        "bound": rounded(header.upper_bound),
        "heuristics": {
            info.name: {
                "removes": info.starts_full,
                "utilities": [knapsack.utility_template(header, info, i) for i in range(problem.n)],
            }
            for info in header.heuristics
        },
        "epochs": [
            {
                "k": e.k,
                "value": e.value,
                "best": e.best,
                "repeat": e.repeat,
                "marks": titles.marks(e),
            }
            | {"step": step_of[e.last_phase]}
            for e in epochs
        ],
        "texts": list(writer.texts),
        "steps": writer.steps,
    }


def _epochs_to_fold(trace: Trace, epochs: list[timeline.Epoch]) -> set[int]:
    """The epochs whose passes are left out: repeats go first, and improvements last."""
    costs = dict.fromkeys((epoch.k for epoch in epochs), 0)
    for phase in trace.phases:
        if isinstance(phase, events.KnapsackActivation) and phase.k in costs:
            costs[phase.k] += len(phase.utilities) + len(phase.misfits) + _COST_OF_A_PASS
    improving = {phase.epoch for phase in trace.phases if isinstance(phase, Improved)}
    by_interest = sorted(epochs, key=lambda epoch: (epoch.k not in improving, epoch.repeat))
    learning = min(_COST_OF_A_WEIGHT * trace.problem.n * len(epochs), BUDGET // 2)
    spent = learning + np.cumsum([costs[epoch.k] for epoch in by_interest])
    return {
        epoch.k for epoch, total in zip(by_interest[1:], spent[1:], strict=True) if total > BUDGET
    }


class _Writer:
    """Collects the steps, patching only what differs from the step before."""

    def __init__(self) -> None:
        self.steps: list[list[Any]] = []
        self.texts: dict[str, int] = {}
        self._shown: dict[str, Any] = {}
        self._patch: dict[str, Any] = {}
        self._reasons: dict[tuple[int, Standing, int], str] = {}

    def add(self, phase: Phase, state: State) -> None:
        self._patch, kind = {}, titles.kind_of(phase)
        said = self._said(explain(phase, state))
        node, function = titles.actor(phase)
        if node in ("I", "K"):
            self._set(f"{node} {function}", said)
        if isinstance(phase, Sweep):
            self._item_layer(phase.kind, state)
        elif isinstance(phase, events.KnapsackInput):
            self._each("ifk", [state.ifk], lambda i: rounded(state.ifk[i]))
            self._explain_each(
                "edge", [state.oftk, state.weights, state.ifk], knapsack.one_input, state
            )
        elif isinstance(phase, events.KnapsackOutput):
            removes = np.full(state.problem.n, state.heuristic.starts_full)
            self._explain_each("feedback", [state.ofkt, removes], knapsack.feedback, state)
        elif isinstance(phase, events.KnapsackActivation | events.EpochStarted | events.EpochEnded):
            self._knapsack(phase, state)
        self._signals(state)
        self.steps.append([kind.__name__, phase.k, phase.t, said, self._patch])

    def _signals(self, state: State) -> None:
        self._set("ifi", int(state.ifi))
        self._set("ofki", int(state.ofki))
        self._each("ofi", [state.ofi], lambda i: exact(state.ofi[i]))
        self._each("theta", [state.theta], lambda i: exact(state.theta[i]))
        self._each("oftk", [state.oftk], lambda i: exact(state.oftk[i]))
        self._each("ofkt", [state.ofkt], lambda i: exact(state.ofkt[i]))
        self._each("weight", [state.weights], lambda i: rounded(state.weights[i]))

    def _item_layer(self, kind: type[events.ItemEvent], state: State) -> None:
        n = state.problem.n
        causes: list[Any] = [state.theta, state.oftk] if kind is events.ItemOutput else [state.ift]
        if kind is events.ItemActivation:
            situation = np.full(n, (state.t == 1) + 2 * state.heuristic.starts_full)
            causes += [state.theta, state.theta_before, state.ofkt, situation]
            causes += [state.fixed, state.fixed & state.packed]
        self._explain_each(kind.__name__, causes, lambda i, s: item_function(kind, i, s), state)

    def _knapsack(self, phase: Phase, state: State) -> None:
        choice = state.choice
        self._set("heuristic", state.heuristic.name)
        self._set("value", exact(state.value))
        self._set("best", "" if state.best_value is None else exact(state.best_value))
        self._set("residual", list(map(exact, state.residual)))
        self._each("packed", [state.packed], lambda i: int(state.packed[i]))
        self._each("fixed", [state.fixed], lambda i: int(state.fixed[i]))
        if isinstance(phase, events.EpochEnded):
            return
        order = knapsack.ranking(state)
        shown = order[:_CONTENDERS]
        if choice and choice.item is not None and choice.item not in shown:
            shown = [*shown[: _CONTENDERS - 1], choice.item]
        self._set("ranking", shown)
        self._set("competing", len(order))
        self._set("moved", choice.item if choice else None)
        self._set("action", choice.action.value if choice else Action.NOTHING.value)
        self._set("rankedIn", choice.t if choice else 0)
        self._set("rates", knapsack.rate_texts(choice, state) if choice else [])
        utilities = np.nan_to_num(state.utilities, nan=-math.pi, posinf=math.inf)  # NaN ≠ NaN
        self._each(
            "G",
            [utilities],
            lambda i: "" if math.isnan(state.utilities[i]) else rounded(utilities[i]),
        )
        self._each("misfit", [state.misfits], lambda i: int(state.misfits[i]))
        reasons = np.array([self._text(self._reason(i, state)) for i in range(state.problem.n)])
        self._each("why", [reasons], lambda i: int(reasons[i]))

    def _reason(self, item: int, state: State) -> str:
        """An also-ran's sentence stays a template, to keep the page small; "=" marks the rest."""
        where = standing(item, state)
        if where in _TEMPLATED and state.choice and state.choice.item is not None:
            ours, winners = state.utilities[item], state.utilities[state.choice.item]
            if abs(ours - winners) > 2e-4 * abs(ours):  # or it takes more digits to tell them apart
                return where.value
        key = item, where, int(state.moved_in_pass[item])
        if where not in _LASTING or key not in self._reasons:
            self._reasons[key] = "=" + why(item, state).sentence
        return self._reasons[key]

    def _text(self, text: str) -> int:
        return self.texts.setdefault(text, len(self.texts))

    def _said(self, explanation: Explanation) -> list[int]:
        return [
            self._text(text)
            for text in (explanation.equation, explanation.sentence, explanation.label)
        ]

    def _set(self, field: str, value: Any) -> None:
        if field not in self._shown or self._shown[field] != value:
            self._shown[field] = self._patch[field] = value

    def _each(self, field: str, causes: list[Any], show: Callable[[int], Any]) -> None:
        """Patch the items for which any of `causes` has changed."""
        now, before = np.array(causes, dtype=float), self._shown.get(field)
        changed = (
            range(now.shape[1])
            if before is None
            else (now != before).any(axis=0).nonzero()[0].tolist()
        )
        if changed:
            self._shown[field], self._patch[field] = now, {item: show(item) for item in changed}

    def _explain_each(
        self,
        field: str,
        causes: list[Any],
        explainer: Callable[[int, State], Explanation],
        state: State,
    ) -> None:
        self._each(field, causes, lambda item: self._said(explainer(item, state)))
