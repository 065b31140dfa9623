"""A question and the screen that puts it. The quiz and the lesson are both lists of screens."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

from augnet.base.typed_data import Data
from augnet.explain.explanation import Explanation, node_and_name
from augnet.explain.labels import titles, typeset
from augnet.problem import Problem
from augnet.trace import Trace

# The parts of the page that a screen may show. "items" puts cards in the place of the network.
PARTS = (
    "items",
    "weights",
    "drag",
    "rings",
    "next",
    "symbols",
    "origins",
    "panel",
    "legend",
    "timeline",
    "caption",
    "position",
    "controls",
    "optimum",
    "inspect",
    "shades",
)
# The labels round a screen. A lesson may reword them.
WORDS = {
    "back": "Back",
    "next": "Next",
    "skip": "Skip",
    "chapters": "Chapters",
    "glossary": "Glossary",
    "leave": "Leave",
    "restart": "Start again",
    "next_chapter": "Next chapter",
    "finish": "Open the lab",
    "position": "{number} of {count}",
    "right": "Right.",
    "wrong": "Not quite.",
    "question_keys": "Press the key beside an answer.",
    "inspect_keys": "[ and ] look inside each node. Tab goes to the symbols.",
    "page_keys": "← → turn the pages.",
    "controls_keys": "← → move along, Enter opens an epoch, and Esc comes back.",
    "pack_keys": "Tab goes to an item, and Enter packs it.",
    "drag_keys": "← → move a ring, Tab goes to the next one, and Enter goes on.",
    "solve": "Show me",
    "sweep": "Run many seeds",
    "sweep_again": "Show the seeds",
    "compare": "How did I do?",
    "value": "value",
    "packed": "packed",
    "capacity": "There is room for",
    "no_room": "no room",
    "you": "You",
    "greedy": "Greedy",
    "optimum": "Best possible",
    "upper_bound": "Upper bound",
    "bound": "Value packed, and its bound",
    "values": "Value packed",
    "utilities": "Utility in pass 1",
    "score": "You got {right} of {count} right at the first try.",
    "answered": "You answered {label}.",
    "answer": "The answer is {label}.",
    "practice": "For practice: the answers are in the page. Your first answer counts.",
    "skipped": "Not answered.",
    "save": "Save the score",
}
_MOST_TERMS = 5  # of a sum


class Option(NamedTuple):
    """An answer to choose. `key` chooses it, and `why` says why it is right or wrong."""

    key: str
    label: str
    why: Explanation
    formula: str = ""  # shown before the answer is given


@dataclass(frozen=True)
class Question:
    """A question about a run. It is asked at `phase`, whose state does not give the answer away."""

    topic: str
    phase: int
    prompt: str
    options: tuple[Option, ...]
    right: int
    formula: str = ""
    givens: tuple[tuple[str, ...], ...] = ()  # a table, with its header

    def to_data(self) -> Data:
        """Return the question for the page, with its formulas typeset."""
        options = [
            {"key": key, "label": label, "formula": _typeset(formula)}
            | {"numbers": _typeset(why.numbers), "why": why.sentence}
            for key, label, why, formula in self.options
        ]
        data = {"prompt": self.prompt, "options": options, "right": self.right}
        return data | {"formula": _typeset(self.formula), "givens": self.givens}


def bar(label: str, number: float, text: str, marked: bool = False, note: str = "") -> Data:
    """Return a row of a small bar chart."""
    return {"label": label, "number": number, "text": text, "marked": marked, "note": note}


def view(anchor: Data, show: Sequence[str], **more: object) -> Data:
    """Return where the player stands behind a screen, and which of the `PARTS` it shows."""
    usual = {"select": "", "map": (), "label": "", "notes": (), "packing": None}
    return {"anchor": anchor, "show": show, **usual, **more}


def screen(title: str, text: str, view: Data, **more: object) -> Data:
    """Return a sentence or two and one thing to do, in the shape that guide/types.js sets out."""
    texts = dict.fromkeys(["because", "task", "barsTitle", "button"], "")
    usual = {"solvedView": None, "question": None, "bars": (), **texts}
    return {"title": title, "text": text, "view": view, **usual, **more}


def anchor_at(trace: Trace, phase: int, kind: str) -> Data:
    """Name a phase by its epoch, pass and event, which is how the player finds it."""
    event = trace.phases[phase]
    return {"kind": kind, "k": event.k, "t": event.t, "step": titles.kind_of(event).__name__}


def lettered(answers: Sequence[tuple[str, Explanation]]) -> tuple[Option, ...]:
    """Make options with letters as their keys, since a digit would read as part of the answer."""
    return tuple(Option(ascii_uppercase[place], *answer) for place, answer in enumerate(answers))


def item_options(problem: Problem, why: dict[int, tuple[Explanation, str]]) -> tuple[Option, ...]:
    """Make an option of each item. Its key is its number, unless a number would take two keys."""
    keys = [str(item + 1) for item in why] if max(why) < 9 else ascii_uppercase
    keyed = zip(keys, why, strict=False)
    return tuple(Option(key, node_and_name(problem, item), *why[item]) for key, item in keyed)


def _typeset(formula: str) -> str | None:
    parts = typeset.shortened(typeset.parse(formula), _MOST_TERMS)
    return typeset.wrapping_mathml(parts) if parts else None
