"""Write the steps of a page. Each step holds only what differs from the step before.

A patch is {field: value} or {field: {item: value}}. The fields are `Shown` in web/types.js. Each
sentence and formula is stored once, and the steps refer to it by number.
"""

import math
import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from augnet.base.number_format import exact, rounded
from augnet.explain import Explanation, explain, tables
from augnet.explain.labels import captions, titles, typeset
from augnet.explain.steps import knapsack_node
from augnet.explain.steps.dispatch import focus, item_function
from augnet.explain.steps.knapsack_node import OUTRANKED, PASSED_OVER, SPARED, why_sentence
from augnet.explain.steps.workings import workings_after, workings_before
from augnet.learning.decisions import Decision
from augnet.network import Action, events
from augnet.trace import Header, Phase, State, Sweep

_MOST_TERMS = 5  # of a sum
_DIGITS = re.compile("([0-9]+)")
Explainer = Callable[[int, State], Explanation]
MOST_RANKED, MOST_RESOURCES, MOST_ROWS = 6, 5, 9  # the last is for both tables together
# Up to this many items, each G is stored as a finished sum. Beyond, the page fills in a template.
MOST_WORKED_ITEMS = 20
_in_full = partial(rounded, digits=10)  # enough for a template's sum to give its result


class TextTable:
    """The numbered sentences and formulas of a page.

    Most formulas differ only in their digits. Each shape is therefore parsed and stored once, and
    a formula is the number of its shape with its own digits.
    """

    def __init__(self) -> None:
        self._texts: dict[str, int] = {}
        self._formulas: dict[str, int] = {}

    def text(self, text: str) -> int:
        """Return the number of a plain text."""
        return self._texts.setdefault(text, len(self._texts))

    def formula(self, formula: str) -> int:
        """Return the number of a formula."""
        return self._formulas.setdefault(formula, len(self._formulas))

    def explanation(self, explanation: Explanation) -> list[int]:
        """Return the numbers of an explanation's formula, numbers, sentence and label."""
        formulas = self.formula(explanation.formula), self.formula(explanation.numbers)
        return [*formulas, self.text(explanation.sentence), self.text(explanation.label[1:-1])]

    def tables(self) -> dict[str, list[Any]]:
        """Return the texts, the formulas and their shapes, as the page reads them."""
        shapes: dict[tuple[str, ...], int] = {}
        formulas = []
        for formula in self._formulas:
            pieces = _DIGITS.split(formula)
            shape, digits = tuple(pieces[::2]), pieces[1::2]
            shown = " ".join([digits[place] for place in _parsed(shape)[1]])
            formulas.append([shapes.setdefault(shape, len(shapes)), shown])
        markups = [_parsed(shape)[0] for shape in shapes]
        return {"texts": list(self._texts), "formulas": formulas, "shapes": markups}


@lru_cache(maxsize=4096)  # the lab builds much the same data after each edit
def _parsed(shape: tuple[str, ...]) -> tuple[str, list[int]]:
    """Set as MathML the text between a formula's runs of digits, and say which runs are shown.

    In the markup, the runs that are shown are numbered from 0.
    """
    numbered = "".join(f"{text}{place}" for place, text in enumerate(shape[:-1])) + shape[-1]
    shown: list[int] = []

    def renumber(digits: re.Match[str]) -> str:
        shown.append(int(digits[0]))
        return str(len(shown) - 1)

    markup = typeset.wrapping_mathml(typeset.shortened(typeset.parse(numbered), _MOST_TERMS))
    return _DIGITS.sub(renumber, markup), shown


def utility_templates(header: Header, texts: TextTable) -> dict[str, list[int]]:
    """Return each item's sum for G with slots, by heuristic, unless the sums are stored in full."""
    n, template = header.problem.n, partial(knapsack_node.utility_template, header)
    return {
        info.name: [texts.formula(template(info, item)[1]) for item in range(n)]
        for info in map(State(header).as_run, (one.name for one in header.heuristics))
        if n > MOST_WORKED_ITEMS
    }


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
        self._state(state)
        if isinstance(phase, Sweep):
            self._item_layer(phase, state)
        elif isinstance(phase, events.KnapsackInput):
            self._set_array("ifk", state.ifk, rounded)
            self._set_array("ifkOperand", state.ifk, _in_full)
            causes = [state.oftk, state.weights, state.ifk]
            self._set_each("factor", causes, lambda i: captions.factor(i, state))
            self._explain_each("edge", causes, knapsack_node.one_input, state)
            self._set("focus", knapsack_node.input_focus(state))
        elif isinstance(phase, events.KnapsackActivation):
            self._choice(phase, state)
            self._reasons(phase, state, explained.sentence)
        elif isinstance(phase, events.KnapsackOutput):
            removes = np.full(state.problem.n, state.heuristic.starts_full)
            self._explain_each("feedback", [state.ofkt, removes], knapsack_node.feedback, state)
        sums: tuple[list[Explanation], ...] = [], []
        if isinstance(phase, Decision) or state.problem.m <= MOST_RESOURCES:  # one sum a resource
            sums = workings_before(phase, state), workings_after(phase, state)
        self._set("workings", [list(map(self._texts.explanation, some)) for some in sums])
        where = self._texts.text(titles.position(phase))
        explanation = self._texts.explanation(explained)
        kind = titles.kind_of(phase).__name__
        self.steps.append([index, event, kind, phase.k, phase.t, where, explanation, self._patch])

    def _state(self, state: State) -> None:
        """Patch the fields that follow from the state alone, whatever the phase."""
        self._set("heuristic", state.heuristic.name)
        self._set("value", exact(state.value))
        self._set("itemCounts", self._texts.text(tables.item_counts(state)))
        self._set("ifi", int(state.ifi))
        self._set("ofki", int(state.ofki))
        for field in ("ofi", "ift", "theta", "ofkt"):
            self._set_array(field, getattr(state, field), captions.offer)
        self._set_array("offer", state.oftk, captions.offer)
        self._set_array("fixed", state.fixed, int)
        self._set_array("packed", state.packed, int)
        self._set_array("misfit", state.misfits, int)
        self._set_array("weight", state.ran_with, rounded)
        changed = np.where(state.weights == state.ran_with, -1, state.weights)
        self._set_array("next", changed, lambda weight: rounded(weight) if weight >= 0 else "")

    def _item_layer(self, sweep: Sweep, state: State) -> None:
        kind, n = sweep.kind, state.problem.n
        causes: list[Any] = (
            [state.theta, state.oftk] if kind is events.ItemOutput else [state.ift, state.ofi]
        )
        if kind is events.ItemActivation:
            causes += [np.full(n, state.t == 1), np.full(n, state.heuristic.starts_full)]
            causes += [state.theta, state.theta_before, state.ofkt]
            causes += [state.fixed, state.fixed & state.packed]
        self._explain_each(kind.__name__, causes, partial(item_function, kind), state)
        self._set("focus", focus(sweep, state))
        if sweep.count < n or self._shown.get("swept"):
            self._set("swept", [sweep.first, sweep.count] if sweep.count < n else None)

    def _choice(self, choice: events.KnapsackActivation, state: State) -> None:
        self._set("moved", choice.item)
        self._utilities(choice, state)
        free_rows = MOST_ROWS - min(state.problem.m, MOST_RESOURCES)
        ranking = tables.ranking(state, min(MOST_RANKED, free_rows))
        assert ranking is not None
        rows = [
            [r.item, r.weight, r.number, round(r.share, 2), r.remark, int(r.moved), int(r.misfit)]
            for r in ranking.rows
        ]
        self._set("ranking", [ranking.title, ranking.rule, ranking.rest, rows])
        room = tables.room(state)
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
        is_own = knapsack_node.own_choice(state)
        action = np.where(competes, -1, list(Action).index(choice.action))

        def reason(item: int) -> int:
            if clear[item] and not state.misfits[item]:
                lost = SPARED if state.packed[item] else OUTRANKED
                return self._texts.text(PASSED_OVER if is_own else lost)
            sentence = moved if item == choice.item else why_sentence(item, state)
            return self._texts.text(f"={sentence}")

        step = np.where(is_new, len(self.steps), -1)
        causes = [step, action, state.packed, state.fixed, state.moved_in_pass]
        self._set_each("why", [[*map(reason, range(len(step)))]] if state.own else causes, reason)

    def _set(self, field: str, value: Any) -> None:
        if field not in self._shown or self._shown[field] != value:
            self._shown[field] = self._patch[field] = value

    def _set_array(self, field: str, array: Any, show: Callable[[float], Any]) -> None:
        self._set_each(field, [array], lambda item: show(array[item]))

    def _set_each(self, field: str, causes: list[Any], show: Callable[[int], Any]) -> None:
        """Patch the items for which any of `causes` has changed."""
        now, before = np.array(causes, dtype=float), self._shown.get(field, math.nan)
        if changed := (now != before).any(axis=0).nonzero()[0].tolist():
            self._shown[field], self._patch[field] = now, {item: show(item) for item in changed}

    def _explain_each(self, field: str, causes: list[Any], say: Explainer, state: State) -> None:
        def show(item: int) -> list[int]:
            return self._texts.explanation(say(item, state))

        if state.own:  # a user's formula may draw on anything
            causes = [*zip(*map(show, range(state.problem.n)), strict=True)]
        self._set_each(field, causes, show)
