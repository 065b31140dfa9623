"""Write the steps of a page. Each step holds only what differs from the step before.

A patch is {field: value} or {field: {item: value}}. The fields are `Shown` in web/types.js.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from augnet.base.number_format import exact, rounded
from augnet.explain import Explanation, explain
from augnet.explain.labels import captions, titles
from augnet.explain.steps import knapsack_node
from augnet.explain.steps.initial_and_item_nodes import focus, item_function
from augnet.explain.steps.why_item import ItemStatus, item_status, why_sentence
from augnet.explain.steps.workings import workings_after, workings_before
from augnet.explain.tables import pass_tables
from augnet.learning.decisions import Decision
from augnet.network import Action, events
from augnet.trace import Phase, State, Sweep
from augnet.view.player.text_table import TextTable

MOST_RANKED, MOST_RESOURCES, MOST_ROWS = 6, 5, 9  # the last is for both tables together
# Up to this many items, each G is stored as a finished sum. Beyond, the page fills in a template.
MOST_WORKED_ITEMS = 20
_TEMPLATED = (ItemStatus.OUTRANKED, ItemStatus.SPARED)
_in_full = partial(rounded, digits=10)  # enough for a template's sum to give its result


class PatchWriter:
    """Collects the steps of a page, one phase of a trace at a time."""

    def __init__(self, texts: TextTable) -> None:
        self.steps: list[list[Any]] = []
        self._texts = texts
        self._shown: dict[str, Any] = {}
        self._patch: dict[str, Any] = {}

    def add(self, index: int, event: int, phase: Phase, state: State) -> None:
        """Record the phase at `index`, whose last event is `event`, and the state after it."""
        self._patch, explained = {}, explain(phase, state)
        if isinstance(phase, Sweep):
            self._item_layer(phase, state)
        elif isinstance(phase, events.InitialInput | events.InitialOutput):
            self._control_signals(state)
        elif isinstance(phase, events.KnapsackInput):
            self._set_each("ifk", [state.ifk], lambda i: rounded(state.ifk[i]))
            self._set_each("ifkOperand", [state.ifk], lambda i: _in_full(state.ifk[i]))
            causes = [state.oftk, state.weights, state.ifk]
            self._set_each("factor", causes, lambda i: captions.factor(i, state))
            self._explain_each("edge", causes, knapsack_node.one_input, state)
            self._set("focus", knapsack_node.input_focus(state))
        elif isinstance(phase, events.KnapsackActivation):
            self._knapsack(state)
            self._choice(phase, state)
            self._reasons(phase, state, explained.sentence)
        elif isinstance(phase, events.KnapsackOutput):
            removes = np.full(state.problem.n, state.heuristic.starts_full)
            self._explain_each("feedback", [state.ofkt, removes], knapsack_node.feedback, state)
            self._control_signals(state)
        elif not isinstance(phase, events.NodeEvent):
            self._everything(phase, state)
        self._workings(phase, state)
        where = self._texts.text(titles.position(phase))
        explanation = self._texts.explanation(explained)
        kind = titles.kind_of(phase).__name__
        self.steps.append([index, event, kind, phase.k, phase.t, where, explanation, self._patch])

    def _everything(self, phase: Phase, state: State) -> None:
        """Outside the nodes' own functions anything may have changed, or have been left out."""
        ran_with, weights = state.ran_with, state.weights
        self._set_each("weight", [ran_with], lambda i: rounded(ran_with[i]))
        changed = np.where(weights == ran_with, -1, weights)
        self._set_each("next", [changed], lambda i: rounded(weights[i]) if changed[i] >= 0 else "")
        if not isinstance(phase, Decision) or not self.steps:
            self._set("heuristic", state.heuristic.name)
            self._set_each("fixed", [state.fixed], lambda i: int(state.fixed[i]))
            self._knapsack(state)
            self._control_signals(state)
            self._item_signals(state)

    def _workings(self, phase: Phase, state: State) -> None:
        """Add the sums that go with a step, unless they are one for each of many resources."""
        sums: tuple[list[Explanation], ...] = [], []
        if isinstance(phase, Decision) or state.problem.m <= MOST_RESOURCES:
            sums = workings_before(phase, state), workings_after(phase, state)
        self._set("workings", [list(map(self._texts.explanation, some)) for some in sums])

    def _control_signals(self, state: State) -> None:
        self._set("ifi", int(state.ifi))
        self._set("ofki", int(state.ofki))
        self._set_each("ofi", [state.ofi], lambda i: exact(state.ofi[i]))
        self._set_each("ofkt", [state.ofkt], lambda i: exact(state.ofkt[i]))

    def _item_signals(self, state: State) -> None:
        self._set_each("ift", [state.ift], lambda i: exact(state.ift[i]))
        self._set_each("theta", [state.theta], lambda i: exact(state.theta[i]))
        self._set_each("offer", [state.oftk], lambda i: captions.offer(state.oftk[i]))

    def _item_layer(self, sweep: Sweep, state: State) -> None:
        kind, n = sweep.kind, state.problem.n
        causes: list[Any] = [state.theta, state.oftk] if kind is events.ItemOutput else [state.ift]
        if kind is events.ItemActivation:
            causes += [np.full(n, state.t == 1), np.full(n, state.heuristic.starts_full)]
            causes += [state.theta, state.theta_before, state.ofkt]
            causes += [state.fixed, state.fixed & state.packed]
        self._explain_each(kind.__name__, causes, partial(item_function, kind), state)
        self._set("focus", focus(sweep, state))
        if sweep.count < n or self._shown.get("swept"):
            self._set("swept", [sweep.first, sweep.count] if sweep.count < n else None)
        if sweep.changes:
            self._item_signals(state)

    def _knapsack(self, state: State) -> None:
        self._set("value", exact(state.value))
        self._set("itemCounts", self._texts.text(pass_tables.item_counts(state)))
        self._set_each("packed", [state.packed], lambda i: int(state.packed[i]))
        self._set_each("misfit", [state.misfits], lambda i: int(state.misfits[i]))

    def _choice(self, choice: events.KnapsackActivation, state: State) -> None:
        self._set("moved", choice.item)
        self._utilities(choice, state)
        free_rows = MOST_ROWS - min(state.problem.m, MOST_RESOURCES)
        ranking = pass_tables.ranking(state, min(MOST_RANKED, free_rows))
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

    def _utilities(self, choice: events.KnapsackActivation, state: State) -> None:
        utilities = state.utilities
        self._set("G", ["" if math.isnan(one) else rounded(one) for one in utilities.tolist()])
        self._set("rates", knapsack_node.rate_texts(choice, state, _in_full))
        is_worked = ~np.isnan(utilities)
        if state.problem.n > MOST_WORKED_ITEMS:
            is_worked = (utilities == 0) | np.isinf(utilities)  # no template gives these

        def worked(item: int) -> int | None:
            if not is_worked[item]:
                return None
            return self._texts.formula(knapsack_node.utility(item, state)[1])

        self._set_each("utility", [np.where(is_worked, len(self.steps), -1)], worked)

    def _reasons(self, choice: events.KnapsackActivation, state: State, moved: str) -> None:
        """A clear loser's sentence stays a template, to keep the page small; "=" marks the rest."""
        utilities = state.utilities
        competes = ~np.isnan(utilities)
        winners = math.nan if choice.item is None else utilities[choice.item]
        with np.errstate(invalid="ignore"):
            clear = np.abs(utilities - winners) > 0.011 * np.abs(utilities)  # in three digits
        is_new = (competes & ~clear) | state.misfits | (state.moved_in_pass == choice.t)
        is_new |= (state.moved_in_pass > 0) & ~state.packed & (choice.action == Action.RESTORE)
        action = np.where(competes, -1, list(Action).index(choice.action))

        def reason(item: int) -> int:
            if clear[item] and (status := item_status(item, state)) in _TEMPLATED:
                return self._texts.text(status.value)
            sentence = moved if item == choice.item else why_sentence(item, state)
            return self._texts.text(f"={sentence}")

        step = np.where(is_new, len(self.steps), -1)
        self._set_each(
            "why", [step, action, state.packed, state.fixed, state.moved_in_pass], reason
        )

    def _set(self, field: str, value: Any) -> None:
        if field not in self._shown or self._shown[field] != value:
            self._shown[field] = self._patch[field] = value

    def _set_each(self, field: str, causes: list[Any], show: Callable[[int], Any]) -> None:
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
        self._set_each(field, causes, lambda item: self._texts.explanation(explainer(item, state)))
