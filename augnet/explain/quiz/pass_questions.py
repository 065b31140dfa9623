"""The quiz's questions about one pass. All but `pick` need one whose G `is_ratio`."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from random import Random

from augnet.base.event import Origin
from augnet.base.number_format import apart, digits_apart, exact, operand, rounded
from augnet.explain.explanation import Explanation, name_of, node_and_name
from augnet.explain.labels import titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.quiz.question import Question, item_options, lettered
from augnet.explain.steps import knapsack_node
from augnet.explain.steps.arithmetic import Show, enough_digits, worked_sum
from augnet.explain.steps.knapsack_node import why
from augnet.network import events
from augnet.trace import State, Trace
from augnet.trace.epochs import Epoch
from augnet.trace.passes import Pass

_MOST_TERMS = 3  # a longer sum is given ready added
_MARGIN = 1.005  # closer than this, rounding by hand could change the answer


class AskablePass:
    """A pass that the ranking decided by a clear margin, with the state just after K's choice.

    `items` are the winner and then its rivals, all of which fit.
    """

    def __init__(self, phase: int, state: State, items: list[int]) -> None:
        self.phase, self.state, self.items = phase, state, items
        heuristic, extreme = state.heuristic, min if state.heuristic.starts_full else max
        self.where = f"Epoch {state.k}, pass {state.t}"
        self.moves = "is removed from the knapsack" if heuristic.starts_full else "goes in"
        # Going by the offers alone would pick a wrong item.
        self.tempts = extreme(items[:4], key=lambda item: state.ifk[item]) != items[0]
        # G is known to be c · ω over a sum that no weight changes.
        is_plain = (state.ifk == state.problem.values * state.ran_with)[items].all()
        is_ours = heuristic.origin != Origin.USER and not state.own
        self.is_ratio = bool(heuristic.term and is_ours and is_plain)

    def cost(self, item: int) -> float:
        """Return the sum under the fraction bar of an item's G."""
        return float(self.state.ifk[item] / self.state.utilities[item])

    def is_short(self, item: int) -> bool:
        """Tell whether that sum can be worked out by hand."""
        _, numbers = knapsack_node.utility(item, self.state)
        return self.state.problem.m <= _MOST_TERMS and "max(" not in numbers

    def table(self, items: list[int]) -> tuple[tuple[str, ...], ...]:
        """Return ω and G of some items, under a header."""
        problem, columns = self.state.problem, (self.state.ran_with, self.state.utilities)
        rows = [(node_and_name(problem, i), *(operand(c[i]) for c in columns)) for i in items]
        return ("", GLOSSARY["ω"].label, GLOSSARY["G"].label), *rows


def askable_passes(trace: Trace, epoch: Epoch) -> Iterator[AskablePass]:
    """Yield the passes of an epoch that a fair question can be asked about."""
    state = trace.state_after(epoch.first_phase)
    for index in range(epoch.first_phase + 1, epoch.end_phase):
        state.apply(phase := trace.phases[index])
        if isinstance(phase, events.Intervention):
            return
        if isinstance(phase, events.KnapsackActivation) and (made := Pass.of(state)):
            utilities = made.candidates
            order = [item for item in made.ranking if item in utilities]
            is_ranked = order[:1] == [made.item] and not knapsack_node.own_choice(state)
            if is_ranked and 0 < (ours := utilities[order[0]]) < math.inf:
                usable = (i for i in order if 0 < utilities[i] < math.inf)
                rivals = [i for i in usable if not 1 / _MARGIN <= utilities[i] / ours <= _MARGIN]
                if rivals:
                    yield AskablePass(index, state.copy(), [order[0], *rivals])


def pick(one: AskablePass, chance: Random) -> Question:
    """Ask which item K moves."""
    state, items = one.state, sorted(one.items[:4])

    def unworked(item: int) -> str:
        _, numbers = knapsack_node.utility(item, state)
        if not one.is_ratio:
            return f"G{item + 1} = {operand(state.utilities[item])}"
        if one.is_short(item):
            return numbers.rpartition(" = ")[0]
        return f"G{item + 1} = {operand(state.ifk[item])} / {operand(one.cost(item))}"

    options = item_options(state.problem, {i: (why(i, state), unworked(i)) for i in items})
    heuristic = titles.heuristic_name(state.heuristic.name, state.own)
    prompt = f"{one.where}, under {heuristic}. Which of these items {one.moves}?"
    return Question("Pick the item", one.phase - 1, prompt, options, items.index(one.items[0]))


def utility(one: AskablePass, chance: Random) -> Question | None:
    """Ask for a G. Each wrong option is what a common slip gives."""
    state, problem = one.state, one.state.problem
    item = max(one.items, key=lambda i: abs(math.log(state.ran_with[i])))
    value, weight, offer = problem.values[item], state.ran_with[item], state.ifk[item]
    cost, i, name = one.cost(item), item + 1, name_of(problem, item)
    c, right = exact(value), float(state.utilities[item])
    w = enough_digits(lambda show: f"{c} · {show(weight)} / {cost}", right)(weight)
    formula, numbers = knapsack_node.utility(item, state)
    received = worked_sum(lambda show: f"{c} · {show(weight)}", offer)
    sentence = f"K receives {received}, and divides that by the sum, {operand(cost)}."
    found = {right: Explanation(formula, numbers, sentence)}

    def write(template: str, show: Show) -> str:
        return template.format(c=c, cost=show(cost), offer=show(offer), w=show(weight))

    for slip, template, remark in [
        (value / cost, "{c} / {cost}", f"That leaves out the weight, {w}."),
        (offer * cost, "{offer} · {cost}", "That multiplies by the sum, where G divides by it."),
        (offer, "{c} · {w}", "That is only what K receives. It must still divide by the sum."),
        (cost / offer, "{cost} / {offer}", "That is the fraction upside down."),
    ]:
        if len(found) < 4 and all(abs(math.log(slip / other)) > 0.05 for other in found):
            found[slip] = Explanation(formula, worked_sum(partial(write, template), slip), remark)
    if len(found) < 2:
        return None
    order = chance.sample(list(found), len(found))
    prompt = f"{one.where}. {name} has the value {c} and the weight ω = {w}. What is its G?"
    options = lettered([(rounded(number), found[number]) for number in order])
    formula = formula.replace(f"IFK{i}", f"(c{i} · ω{i})")
    # Before K's input, the edges do not show the product yet.
    asked = "Work out a G", one.phase - 2, prompt, options
    return Question(*asked, order.index(right), formula, _terms(one, item))


def _terms(one: AskablePass, item: int) -> tuple[tuple[str, ...], ...]:
    state, problem = one.state, one.state.problem
    rate = re.search(r"(RC|CS|u)j", state.heuristic.formula)
    if not (rate and state.choice and one.is_short(item)):
        row = f"the sum over {problem.m} resources", operand(one.cost(item))
        return ("", "under the bar"), row
    columns = {
        "A": list(map(exact, problem.requirements[:, item])),
        rate[1]: knapsack_node.rate_texts(state.choice, state),
    }
    if "{b}" in state.heuristic.term:
        columns["b"] = list(map(exact, problem.capacities))
    header = ("", *(GLOSSARY[symbol].label for symbol in columns))
    return header, *zip(problem.resources, *columns.values(), strict=True)


def what_if(one: AskablePass, chance: Random) -> Question:
    """Ask whether a new weight changes K's choice."""
    state, (winner, rival) = one.state, one.items[:2]
    flips, enough = chance.random() < 0.5, _enough(one, rival)
    was = state.ran_with[rival]
    weight = _tidy(enough * (enough / was) ** 0.4 if flips else math.sqrt(enough * was))
    if abs(math.log(weight / enough)) < math.log(_MARGIN) or weight == was:
        weight = _tidy(enough * (0.8 if state.heuristic.starts_full else 1.25))
    items = sorted([winner, rival])
    said, wins = _reweighted(one, rival, weight)
    options = item_options(state.problem, dict.fromkeys(items, (said, "")))
    prompt = (
        f"{one.where}. Suppose that ω of {name_of(state.problem, rival)} became "
        f"{exact(weight)} just now. Which of these two {one.moves} first?"
    )
    right = items.index(rival if wins else winner)
    return Question("Change a weight", one.phase - 1, prompt, options, right, "", one.table(items))


def enough_weight(one: AskablePass, chance: Random) -> Question:
    """Ask how far a weight must move to change K's choice."""
    state, winner, rival = one.state, one.items[0], one.items[:3][-1]
    enough, removes = _enough(one, rival), state.heuristic.starts_full
    stride = min(max(abs(math.log(enough / state.ran_with[rival])) / 2.5, 0.04), 0.4)
    right, sign = chance.choice([1, 2, 2, 3]), -1 if removes else 1
    weights = [_tidy(enough * math.exp(sign * stride * (at - right + 0.5))) for at in range(4)]
    answers = []
    for place, weight in enumerate(weights):
        said, _ = _reweighted(one, rival, weight)
        if place > right:
            said = replace(said, sentence=f"{said.sentence} But {exact(weights[right])} does too.")
        answers.append((f"ω = {exact(weight)}", said))
    name, other = (name_of(state.problem, item) for item in (rival, winner))
    prompt = (
        f"{one.where}. Which is the {'largest' if removes else 'smallest'} of these weights ω for "
        f"{name} at which it {one.moves} before {other}?"
    )
    givens = one.table(sorted([winner, rival]))
    return Question("Find the weight", one.phase - 1, prompt, lettered(answers), right, "", givens)


def _enough(one: AskablePass, rival: int) -> float:
    """Return the rival's weight at which it ties with the winner."""
    state = one.state
    return float(state.ran_with[rival] * state.utilities[one.items[0]] / state.utilities[rival])


def _tidy(weight: float) -> float:
    return float(f"{weight:.3g}")


def _reweighted(one: AskablePass, rival: int, weight: float) -> tuple[Explanation, bool]:
    """Work out the rival's G at another weight, and tell whether it then overtakes the winner."""
    state, winner, i = one.state, one.items[0], rival + 1
    was, old = state.ran_with[rival], state.utilities[rival]
    new, mark = old * weight / was, state.utilities[winner]
    wins = bool(new < mark if state.heuristic.starts_full else new > mark)
    ours, theirs = apart(new, mark)
    name, other = (name_of(state.problem, item) for item in (rival, winner))
    sentence = (
        f"G is proportional to ω. {ours} is {'above' if new > mark else 'below'} the {theirs} of "
        f"{other}, so {name if wins else other} {one.moves} first."
    )
    digits = digits_apart(new, mark)
    total = worked_sum(lambda show: f"{show(old)} · {exact(weight)} / {show(was)}", new, digits)
    numbers = f"G{i} = {total}"
    return Explanation(f"G{i} = (c{i} · ω{i}) / sum", numbers, sentence), wins
