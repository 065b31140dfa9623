"""The rules that an exercise states, as HTML. The printed sheet and Moodle share them."""

from collections.abc import Iterable

from augnet.base.number_format import exact
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.markup import Html, formula, tag
from augnet.classroom.worksheet.rules_by_hand import HandMethod, symbols
from augnet.explain.handouts import worksheet_text as words
from augnet.explain.labels.glossary import GLOSSARY
from augnet.heuristics import KMW, describe
from augnet.problem import Problem


def introduction(exercise: Exercise) -> Html:
    """Return what the exercise is about, and how to round."""
    used = [*exercise.method.state_symbols, *exercise.method.update_symbols]
    return tag("p", words.introduction(exercise.digits, used))


def pass_rule(exercise: Exercise, problem: Problem) -> list[Html]:
    """Return how to work one pass. `problem` has the names to show."""
    method, info = exercise.method, exercise.method.info
    before, after = words.steps(info)
    formulas = [formula(_utility_formula(method))]
    if "CS" in method.state_symbols:
        formulas.append(formula(words.OVERLOAD))
    if info == describe(KMW()):
        lead, numbers = words.example(problem, min(exercise.first.passes[0].candidates))
        formulas.append(tag("span", tag("span", lead), " ", formula(numbers), kind="example"))
    notes = [words.INDICES, after]
    if not problem.requirements.all():
        notes.insert(1, words.BY_ZERO)
    if info.starts_full and len(set(problem.values)) < problem.n:
        notes.append(words.EQUAL_VALUES)
    return [
        tag("p", before),
        tag("div", formulas, kind="formulas"),
        tag("p", " ".join(notes)),
        tag("footer", words.provenance(info, method.is_static)),
    ]


def update_rule(exercise: Exercise) -> list[Html]:
    """Return the formula of the new weight, and the numbers in it that all items share."""
    used, given = exercise.method.update_symbols, []
    if "α" in used:
        given.append(f"α = {exact(exercise.alpha or 0)}")
    if "UB" in used:
        given.append(f"UB = {exercise.printed_bound}")
    rule = formula(f"ωi ← {exercise.method.update}")
    return [rule, tag("span", ",  ".join(given))] if given else [rule]


def pass_glossary(method: HandMethod) -> Html:
    """Return the meanings of the symbols that a pass needs."""
    return _glossary(_pass_symbols(method))


def update_glossary(method: HandMethod) -> Html:
    """Return the meanings of the further symbols that the update needs."""
    known = _pass_symbols(method)
    return _glossary(symbol for symbol in method.update_symbols if symbol not in known)


def _utility_formula(method: HandMethod) -> str:
    # A sheet has no use for the signal: it is the weight times the value.
    return "Gi = " + method.info.formula.replace("IFK{i}", "(ω{i} · c{i})")


def _pass_symbols(method: HandMethod) -> list[str]:
    usual = ["c", "A", "b", "ω", "G", *method.state_symbols, "KV", "t", "k", "K"]
    name = {method.info.name.upper()} & {"KMW", "ST"}
    return [*usual, *symbols(_utility_formula(method)), *name]


def _glossary(keys: Iterable[str]) -> Html:
    terms = (GLOSSARY[key] for key in dict.fromkeys(keys))
    entries = (tag("p", tag("b", f"{term.label}."), " ", term.meaning) for term in terms)
    return tag("div", entries, kind="glossary")
