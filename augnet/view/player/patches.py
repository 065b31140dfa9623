"""The steps of a script. Each is a patch, {field: value} or {field: {item: value}}, to the last."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from augnet.base.number_format import exact, operand, rounded
from augnet.explain import Explanation, explain, why
from augnet.explain.labels import titles
from augnet.explain.steps import knapsack_node
from augnet.explain.steps.initial_and_item_nodes import focus, item_function
from augnet.explain.steps.why_item import ItemStatus, item_status
from augnet.explain.tables import pass_tables
from augnet.learning.decisions import Decision
from augnet.network import Action, events
from augnet.trace import Phase, State, Sweep
from augnet.view.player.text_table import TextTable

MOST_CONTENDERS, MOST_RESOURCES = 6, 5
_TEMPLATED = (ItemStatus.OUTRANKED, ItemStatus.SPARED)


class PatchWriter:
    """Collects the steps, patching only what differs from the step before."""

    def __init__(self, phrases: TextTable) -> None:
        self.steps: list[list[Any]] = []
        self._phrases = phrases
        self._shown: dict[str, Any] = {}
        self._patch: dict[str, Any] = {}

    def add(self, index: int, event: int, phase: Phase, state: State) -> None:
        """Record the phase at `index`, whose last event is `event`, and the state after it."""
        self._patch = {}
        if isinstance(phase, Sweep):
            self._item_layer(phase, state)
        elif isinstance(phase, events.InitialInput | events.InitialOutput):
            self._control(state)
        elif isinstance(phase, events.KnapsackInput):
            self._each("ifk", [state.ifk], lambda i: rounded(state.ifk[i]))
            self._each("ifkOperand", [state.ifk], lambda i: operand(state.ifk[i]))
            causes = [state.oftk, state.weights, state.ifk]
            self._explain_each("edge", causes, knapsack_node.one_input, state)
            self._set("focus", knapsack_node.input_focus(state))
        elif isinstance(phase, events.KnapsackActivation):
            self._knapsack(state)
            self._choice(phase, state)
        elif isinstance(phase, events.KnapsackOutput):
            removes = np.full(state.problem.n, state.heuristic.starts_full)
            self._explain_each("feedback", [state.ofkt, removes], knapsack_node.feedback, state)
            self._control(state)
        elif not isinstance(phase, events.NodeEvent):
            self._whole(phase, state)
        where = self._phrases.text(titles.position(phase))
        said = self._phrases.said(explain(phase, state))
        kind = titles.kind_of(phase).__name__
        self.steps.append([index, event, kind, phase.k, phase.t, where, said, self._patch])

    def _whole(self, phase: Phase, state: State) -> None:
        """Outside the nodes' own functions anything may have changed, or have been left out."""
        ran_with, weights = state.ran_with, state.weights
        self._each("weight", [ran_with], lambda i: rounded(ran_with[i]))
        changed = np.where(weights == ran_with, -1, weights)
        self._each("next", [changed], lambda i: rounded(weights[i]) * bool(changed[i] >= 0))
        if not isinstance(phase, Decision) or not self.steps:
            self._set("heuristic", state.heuristic.name)
            self._each("fixed", [state.fixed], lambda i: int(state.fixed[i]))
            self._knapsack(state)
            self._control(state)
            self._items(state)

    def _control(self, state: State) -> None:
        self._set("ifi", int(state.ifi))
        self._set("ofki", int(state.ofki))
        self._each("ofi", [state.ofi], lambda i: exact(state.ofi[i]))
        self._each("ofkt", [state.ofkt], lambda i: exact(state.ofkt[i]))

    def _items(self, state: State) -> None:
        self._each("theta", [state.theta], lambda i: exact(state.theta[i]))
        self._each("oftk", [state.oftk], lambda i: exact(state.oftk[i]))

    def _item_layer(self, sweep: Sweep, state: State) -> None:
        kind, n = sweep.kind, state.problem.n
        causes: list[Any] = [state.theta, state.oftk] if kind is events.ItemOutput else [state.ift]
        if kind is events.ItemActivation:
            situation = np.full(n, (state.t == 1) + 2 * state.heuristic.starts_full)
            causes += [state.theta, state.theta_before, state.ofkt, situation]
            causes += [state.fixed, state.fixed & state.packed]
        self._explain_each(kind.__name__, causes, lambda i, s: item_function(kind, i, s), state)
        self._set("focus", focus(sweep, state))
        if sweep.count < n or self._shown.get("swept"):
            self._set("swept", [sweep.first, sweep.count] if sweep.count < n else None)
        if sweep.changes:
            self._items(state)

    def _knapsack(self, state: State) -> None:
        self._set("value", exact(state.value))
        self._set("itemCounts", self._phrases.text(pass_tables.item_counts(state)))
        self._each("packed", [state.packed], lambda i: int(state.packed[i]))
        self._each("misfit", [state.misfits], lambda i: int(state.misfits[i]))

    def _choice(self, choice: events.KnapsackActivation, state: State) -> None:
        self._set("moved", choice.item)
        self._set("rates", knapsack_node.rate_texts(choice, state))
        utilities = np.nan_to_num(state.utilities, nan=-math.pi, posinf=math.inf)  # NaN ≠ NaN
        values = state.utilities.tolist()
        self._each("G", [utilities], lambda i: "" if math.isnan(values[i]) else rounded(values[i]))
        self._reasons(choice, state)
        ranking = pass_tables.ranking(state, MOST_CONTENDERS)
        assert ranking is not None
        rows = [
            [r.item, r.weight, r.number, round(r.share, 2), r.remark, int(r.moved), int(r.misfit)]
            for r in ranking.rows
        ]
        self._set("ranking", [ranking.title, ranking.rule, ranking.rest, rows])
        room = pass_tables.room(state)
        tightest = sorted(range(len(room)), key=lambda j: -room[j].share)[:MOST_RESOURCES]
        rooms = [(j, room[j]) for j in sorted(tightest)]
        self._set(
            "room", [[j, round(r.share_before, 3), round(r.share, 3), r.text] for j, r in rooms]
        )

    def _reasons(self, choice: events.KnapsackActivation, state: State) -> None:
        """An also-ran's sentence stays a template, to keep the page small; "=" marks the rest."""
        utilities, now = state.utilities, len(self.steps) + 1
        competes = ~np.isnan(utilities)
        winners = math.nan if choice.item is None else utilities[choice.item]
        with np.errstate(invalid="ignore"):
            clear = np.abs(utilities - winners) > 0.011 * np.abs(utilities)  # in three digits
        fresh = (competes & ~clear) | state.misfits | (state.moved_in_pass == choice.t)
        action = np.where(competes, -1, list(Action).index(choice.action))
        fresh |= (state.moved_in_pass > 0) & ~state.packed & (choice.action == Action.RESTORE)

        def reason(item: int) -> int:
            where = item_status(item, state)
            templated = where in _TEMPLATED and clear[item]
            return self._phrases.text(where.value if templated else f"={why(item, state).sentence}")

        causes = [fresh * now, action, state.packed, state.fixed, state.moved_in_pass]
        self._each("why", causes, reason)

    def _set(self, field: str, value: Any) -> None:
        if field not in self._shown or self._shown[field] != value:
            self._shown[field] = self._patch[field] = value

    def _each(self, field: str, causes: list[Any], show: Callable[[int], Any]) -> None:
        """Patch the items for which any of `causes` has changed."""
        now, before = np.array(causes, dtype=float), self._shown.get(field)
        if before is None:
            changed = list(range(now.shape[1]))
        elif now.tobytes() == before.tobytes():
            return
        else:
            changed = (now != before).any(axis=0).nonzero()[0].tolist()
        self._shown[field], self._patch[field] = now, {item: show(item) for item in changed}

    def _explain_each(
        self,
        field: str,
        causes: list[Any],
        explainer: Callable[[int, State], Explanation],
        state: State,
    ) -> None:
        self._each(field, causes, lambda item: self._phrases.said(explainer(item, state)))
