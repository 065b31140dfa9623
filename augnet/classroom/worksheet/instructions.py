"""What the printed sheet and the Moodle question both say, as HTML."""

from collections.abc import Iterable

from augnet.base.event import Origin
from augnet.base.number_format import exact
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.markup import Html, formula, tag
from augnet.classroom.worksheet.rules_by_hand import HandMethod, symbols
from augnet.explain.explanation import name_of
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.labels.titles import heuristic_name
from augnet.heuristics import KMW, describe
from augnet.problem import Problem

TITLE = "AugNN by hand"
HEADINGS = (
    "Epoch 1: greedy, with every weight at 1",
    "Update the weights",
    "Epoch 2: start afresh, with the new weights",
    "What did learning change?",
)
ERROR = "ε = (UB − KV)/UB ="
WHICH_PASS = "In which pass do the epochs first move different items?"
WHY = "Why? Each epoch moves one item in that pass. Give the G of both items there, in both epochs."
LEGEND = "× does not fit; – does not compete. By hand, a last digit may differ."
# It holds only where G is proportional to ω, that is for a heuristic with a `term`.
SHORTCUT = "A shortcut: while the same items are packed as in epoch 1, G is the old G times ω."
# A pass: what comes before the formula of G, and what after.
_ADDING = (
    "Start empty, so that the room left is the capacity. Mark with × each item that needs more "
    "of a resource than is left. For the other unpacked items, work out",
    "The largest G goes in, and its needs come off the room left. The epoch ends when no "
    "item fits.",
)
_REMOVING = (
    "Start with every item packed. Note each resource's excess: what the packed items "
    "need, less the capacity (0 if that is negative). For each packed item, work out",
    "The smallest G comes out. Once no excess is left, refill: try the removed items, "
    "greatest value (c) first, and put back each that fits.",
)


def introduction(exercise: Exercise) -> Html:
    """Return what the exercise is about, and how to round."""
    used = [*exercise.method.state_symbols, *exercise.method.update_symbols]
    rounded = " and ".join(["each G", *(symbol for symbol in ("CS", "ε") if symbol in used)])
    return tag(
        "p",
        "The aim is the greatest total value that fits within every capacity. A greedy "
        "heuristic always makes the same choices, so AugNN bends the values that it sees. Use a "
        f"calculator, round {rounded} to {exercise.digits} significant digits, and go on from what "
        "you wrote down. No choice is so close that rounding changes it.",
    )


def pass_rule(exercise: Exercise, problem: Problem, heading: str) -> list[Html]:
    """Return how to work one pass. `problem` has the names to show, and `heading` is a tag."""
    method, info = exercise.method, exercise.method.info
    before, after = _REMOVING if info.starts_full else _ADDING
    formulas = [formula(_utility_formula(method))]
    if "CS" in method.state_symbols:
        formulas.append(formula("CSj = ERUj / bj"))
    if info == describe(KMW()):
        item = min(exercise.first.passes[0].candidates)
        pairs = zip(problem.requirements[:, item], problem.capacities, strict=True)
        shares = " + ".join(f"{exact(need)}/{exact(capacity)}" for need, capacity in pairs)
        lead = tag("span", f"for {name_of(problem, item)} in pass 1:")
        numbers = formula(f"(1 · {exact(problem.values[item])}) / ({shares})")
        formulas.append(tag("span", lead, " ", numbers, kind="example"))
    notes = ["Here i is the item and j a resource; Σ adds over the resources.", after]
    if not problem.requirements.all():
        notes.insert(1, "A need of 0 adds nothing to Σ; if Σ is 0, G is ∞.")
    if info.starts_full and len(set(problem.values)) < problem.n:
        notes.append("Of two equal values, try the one higher in the table first.")
    ours = "the refill" if info.starts_full else "passing over items that do not fit"
    ours += "; this form of the update" if method.is_static else ""
    credit = f"After Deane and Agarwal. From augnet's reading of their paper: {ours}."
    is_own = {"the heuristic": info.origin == Origin.USER, "the update": not method.is_static}
    if own := " and ".join(filter(is_own.get, is_own)):
        credit += f" Your course's own: {own}."
    return [
        tag(heading, f"One pass of {heuristic_name(info.name)}"),
        tag("p", before),
        tag("div", formulas, kind="formulas"),
        tag("p", " ".join(notes)),
        tag("footer", credit),
    ]


def update_rule(exercise: Exercise, error_field: Html) -> list[Html]:
    """Return how to work the update. If that needs ε, it is asked for in `error_field`."""
    used = exercise.method.update_symbols
    shared = {"α": exact(exercise.alpha or 0), "UB": exercise.bound}
    formulas = [formula(f"ωi ← {exercise.method.update}")]
    if given := [f"{symbol} = {number}" for symbol, number in shared.items() if symbol in used]:
        formulas.append(tag("span", ",  ".join(given)))
    hint = (
        f"Use epoch 1's KV and weights. Round the new weights to {exercise.digits - 1} decimals. "
        "Most updates leave the packing as it was; this one was picked to change it."
    )
    return [
        tag("p", hint),
        tag("div", formulas, error_field if "ε" in used else None, kind="formulas"),
    ]


def glossaries(method: HandMethod) -> tuple[Html, Html]:
    """Return the meanings of the symbols that a pass needs, and of the update's further ones."""
    keys = ["c", "A", "b", "ω", "G", *method.state_symbols, "KV", "t", "k", "K"]
    keys += [*symbols(_utility_formula(method)), *{method.info.name.upper()} & {"KMW", "ST"}]
    return _glossary(keys), _glossary(key for key in method.update_symbols if key not in keys)


def why_it_changed(exercise: Exercise, problem: Problem) -> str:
    """Return the answer to question 4's "Why?", with the names that `problem` has."""
    second, (t, *items) = exercise.second, exercise.divergence
    old, new = (name_of(problem, item) for item in items)
    then, now = (
        f"{exercise.utility(k, t, items[0]).text} for {old} and "
        f"{exercise.utility(k, t, items[1]).text} for {new}"
        for k in (1, 2)
    )
    weights = " and ".join(exercise.weights[item].text for item in items)
    move = "comes out" if second.heuristic.starts_full else "goes in"
    endings = ("neither", f"{new} and not {old}"), (f"{old} and not {new}", "both")
    return (
        f"In pass {t} of epoch 1, G is {then}, so {old} {move}. With weights of {weights}, it is "
        f"{now}, so {new} {move}. In the end, epoch 2 packs "
        f"{endings[items[0] in second.packed][items[1] in second.packed]}."
    )


def standing(exercise: Exercise) -> str:
    """Say whether epoch 2 reaches the optimum."""
    reached = "reaches it" if exercise.second.value == exercise.optimum else "does not reach it"
    return f"The optimum is {exact(exercise.optimum)}, and epoch 2 {reached}."


def _utility_formula(method: HandMethod) -> str:
    # A sheet has no use for the signal: it is the weight times the value.
    return "Gi = " + method.info.formula.replace("IFK{i}", "(ω{i} · c{i})")


def _glossary(keys: Iterable[str]) -> Html:
    terms = (GLOSSARY[key] for key in dict.fromkeys(keys))
    entries = (tag("p", tag("b", f"{term.label}."), " ", term.meaning) for term in terms)
    return tag("div", entries, kind="glossary")
